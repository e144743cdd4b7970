import type { Feature } from '../contract/feature';
import type { Hook, HookContext } from '../contract/hooks';
import { attempt, type Report } from '../support/attempt';

/** Runs one read between the hooks' stages. A hook that throws changes neither the read nor the other hooks. */
export function runHooks(
  hooks: readonly Hook[],
  about: Omit<HookContext, 'hookData'>,
  read: () => Feature,
  report: Report,
) {
  const runs = hooks.map((hook) => ({ hook, hookContext: { ...about, hookData: new Map<string, unknown>() } }));
  function stage(call: (hook: Hook, hookContext: HookContext) => void) {
    for (const { hook, hookContext } of runs) attempt(() => call(hook, hookContext), report);
  }
  stage((hook, hookContext) => hook.before?.(hookContext));
  const feature = read();
  const error = feature.errorCode && Object.assign(new Error(feature.errorMessage), { code: feature.errorCode });
  runs.reverse();
  stage((hook, hookContext) => (error ? hook.error?.(hookContext, error) : hook.after?.(hookContext, feature)));
  stage((hook, hookContext) => hook.finally?.(hookContext, feature));
}
