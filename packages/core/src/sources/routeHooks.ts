import type { FlagSet } from '../../../rules/src';
import type { Connection } from '../contract/backend';
import type { Hook } from '../contract/hooks';
import { engineOf } from '../reads/engine';
import { NOT_READY, toFeature } from '../reads/feature';
import { runHooks } from '../reads/hooks';
import { logTo } from '../support/attempt';
import type { OnAnswer } from './layeredFlags';

/** One of several backends. */
export interface Child {
  connection: Connection;
  flags?: FlagSet;
}

/**
 * Makes one hook that runs the hooks of the backend that answered; which one did is known only after the read. The
 * hooks of a backend without flags hear of the read as they would without `firstOf`.
 */
export function routeHooks(children: readonly Child[]) {
  const answers = new WeakMap<object, Map<string, Child | undefined>>();

  const onAnswer: OnAnswer = (layer, key, { context }, type) => {
    const known = answers.get(context) ?? new Map<string, Child | undefined>();
    answers.set(context, known.set(`${type} ${key}`, children[layer]));
  };

  const hook: Hook = {
    finally(read, feature) {
      const known = answers.get(engineOf(read.reader).view.attributes);
      const asked = `${read.flagValueType} ${read.flagKey}`;
      // Unless results depend on the type, the client evaluates every read as a boolean one.
      const answering = known?.get(known.has(asked) ? asked : `boolean ${read.flagKey}`);
      if (feature.source === 'override') return;
      for (const child of children) {
        if (child !== answering && child.flags) continue;
        const result = child === answering ? feature : toFeature(read.flagKey, NOT_READY, read.defaultValue);
        runHooks(child.connection.hooks ?? [], read, () => result, logTo(read.logger));
      }
    },
  };

  return { onAnswer, hook };
}
