import type { FlagReader } from 'halyard-flags';
import type { App } from 'vue';

/** @internal The app that each client serves in the browser. A guard finds the router through it. */
export const appsByClient = /* @__PURE__ */ new WeakMap<FlagReader, App>();
