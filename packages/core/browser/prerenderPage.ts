// Tools cannot look into a page while it is prerendered, so this one tells its server what it has done.
import { StatsigClient } from '@statsig/js-client';
import { anonymousId, cookieStore, createClient, localFlags, runExperiment } from 'halyard-flags';
import { autoAttributes } from 'halyard-flags/integrations';
import { FlagProvider, useFeatureValue } from 'halyard-flags/react';
import { statsig } from 'halyard-flags/statsig';
import { createElement, useEffect } from 'react';
import { createRoot } from 'react-dom/client';

const effects: string[] = [];
const trial = (key: string) => ({ defaultValue: 'none', rules: [{ key, variations: ['a', 'b'], weights: [1, 0] }] });

const backend = localFlags({ direct: trial('direct'), rendered: trial('replaced') });
const hooks = [{ after: ({ flagKey }) => void effects.push(`hook ${flagKey}`) }];
const client = createClient({ backend, hooks, stickyBuckets: true });
const inCookies = createClient({ backend, context: { id: 'u1' }, stickyBuckets: cookieStore() });
client.on('exposure', ({ experiment }) => effects.push(`exposure ${experiment.key}`));
client.on('track', ({ name }) => effects.push(`track ${name}`));

const networkConfig = { api: `${location.origin}/statsig`, sdkExceptionUrl: `${location.origin}/statsig/exception` };
const sdk = new StatsigClient(
  'client-key',
  { userID: 'u1' },
  { networkConfig, disableStorage: true, disableStatsigEncoding: true, loggingEnabled: 'disabled' },
);
sdk.on('gate_evaluation', ({ gate }) => effects.push(`statsig ${gate.name}`));
const vendor = createClient({ backend: statsig(sdk), context: { id: 'u1' } });
await vendor.ready({ fresh: true });

const root = createRoot(document.getElementById('app'));
function Reader({ onCommit }) {
  useEffect(onCommit);
  return useFeatureValue('rendered', '');
}
const render = () =>
  new Promise<void>((onCommit) =>
    root.render(createElement(FlagProvider, { client }, createElement(Reader, { onCommit }))),
  );
await render();
backend.update({ direct: trial('direct'), rendered: trial('rendered') });
await render();

const values = [
  client.getValue('direct', ''),
  runExperiment(client, { key: 'inline', variations: ['a', 'b'], weights: [1, 0] }).value,
  inCookies.getValue('direct', ''),
  vendor.isOn('reports'),
  document.body.textContent,
];
const id = anonymousId();
client.track('visit');
autoAttributes().read();

function tell() {
  const state = {
    prerendering: document['prerendering'],
    values,
    effects: effects.toSorted(),
    stored: Object.keys(localStorage)
      .map((key) => key.replace(id, '<id>'))
      .sort(),
    cookies: document.cookie.split('; ').filter(Boolean).length,
    hasOneId: anonymousId() === id && client.context.id === id,
  };
  void fetch('/state', { method: 'POST', body: JSON.stringify(state) });
}
tell();
document.addEventListener('prerenderingchange', () => setTimeout(tell));
