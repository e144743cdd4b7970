import { attempt } from './attempt';
import type { Feature } from './feature';
import type { Hook, HookContext } from './options';

/** Runs one read between the hooks' stages. A hook that throws changes neither the read nor the other hooks. */
export function runHooks(
  hooks: readonly Hook[],
  hookContext: HookContext,
  read: () => Feature,
  report: (thrown: unknown) => void,
): Feature {
  for (const hook of hooks) attempt(() => hook.before?.(hookContext), report);
  const feature = read();
  const error = feature.errorCode && Object.assign(new Error(feature.errorMessage), { code: feature.errorCode });
  const reversed = [...hooks].reverse();
  for (const hook of reversed) {
    attempt(() => (error ? hook.error?.(hookContext, error) : hook.after?.(hookContext, feature)), report);
  }
  for (const hook of reversed) attempt(() => hook.finally?.(hookContext, feature), report);
  return feature;
}
