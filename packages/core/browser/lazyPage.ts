import { createClient, lazyBackend } from 'halyard-flags';

const chunk = '/chunk.js';
const client = createClient({
  backend: lazyBackend(() => import(chunk).then((module) => module.backend)),
  context: { id: 'u1' },
  experiments: { forceByQuery: true },
  logger: { debug() {}, error() {} },
});
Object.assign(window, { client });
