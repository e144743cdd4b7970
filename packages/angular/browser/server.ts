// Runs in a thread of its own, because Angular's server and zone.js patch globals. It answers each message with a page.
import { App, providersFor } from './app';
import { parentPort, workerData } from 'node:worker_threads';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { createClient } from 'halyard-flags';
import { growthbook } from 'halyard-flags/growthbook';

const { apiHost, document } = workerData;
const exposures: unknown[] = [];
const problems: unknown[] = [];
console.log = () => {};
console.warn = console.error = (problem) => problems.push(String(problem));

const client = createClient({ backend: growthbook({ apiHost, clientKey: 'server' }), timeout: 600_000 });
client.on('exposure', ({ result }) => exposures.push(result.value));

parentPort.on('message', async (url) => {
  const providers = [provideServerRendering(), providersFor(client)];
  const html = await renderApplication((context) => bootstrapApplication(App, { providers }, context), {
    document,
    url,
  });
  parentPort.postMessage({ html, exposures, problems });
});
