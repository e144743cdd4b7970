import { TestEnvironment } from 'jest-environment-jsdom';

const WEB_CLASSES = [
  'Request',
  'Response',
  'Headers',
  'AbortController',
  'AbortSignal',
  'TextEncoder',
  'ReadableStream',
];

/** jsdom with Node's classes of the Fetch API, which routers with loaders need. */
export default class extends TestEnvironment {
  async setup() {
    await super.setup();
    for (const name of WEB_CLASSES) this.global[name] = globalThis[name];
  }
}
