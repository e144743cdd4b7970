import { EnvironmentInjector, inject, InjectionToken, TransferState } from '@angular/core';

/** Names one `provideFlags` alike on the server and in the browser. The app's own has the empty name. */
export const SCOPE = /* @__PURE__ */ new InjectionToken<string>('halyard-flags scope');

const COUNTS = /* @__PURE__ */ new InjectionToken('halyard-flags scopes', { factory: () => new Map<string, number>() });

/** Both sides match the same routes in the same order, so a route's name is its path and its turn among equal paths. */
export function nameScope(): string {
  // Only the root injector has it itself.
  if (inject(TransferState, { self: true, optional: true })) return '';
  // The router labels its injectors. A module's label is its class name, which each side's minifier picks anew.
  const { source } = inject(EnvironmentInjector) as { source?: string | null };
  const path = /^Route: (.*)/.exec(source ?? '')?.[1] ?? '';
  const counts = inject(COUNTS);
  const turn = (counts.get(path) ?? 0) + 1;
  counts.set(path, turn);
  return `@${turn}/${path}`;
}
