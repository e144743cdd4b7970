import type { Evaluation, FlagSet, Subject, ValueType } from '../../../rules/src';
import { NOT_FOUND } from '../reads/feature';
import { attempt, toError } from '../support/attempt';

/** Each backend's flags in order of priority, with a gap for one that has none. */
export type Layers = readonly (FlagSet | undefined)[];

export interface LayeredFlags extends FlagSet {
  readonly layers: Layers;
}

/** Told which layer has answered an evaluation; -1 for none. */
export type OnAnswer = (layer: number, key: string, subject: Subject, type: ValueType) => void;

/** Whether a result says only that the backend has nothing on the flag. A malformed flag is a known one. */
const passes = ({ errorCode, source }: Evaluation) =>
  errorCode ? errorCode === 'FLAG_NOT_FOUND' || errorCode.startsWith('PROVIDER_') : source === 'unknownFeature';

/** Several flag sets as one, in which the first that knows a flag answers. The first so many are `confirmed`. */
export function layerFlags(layers: Layers, onAnswer: OnAnswer, confirmed = 0): LayeredFlags {
  const present = layers.filter((flags) => !!flags);
  return {
    layers,
    typed: present.some((flags) => flags.typed),
    rules: present.find((flags) => flags.rules)?.rules,
    ...(confirmed > 0 && {
      isConfirmed: (key, subject, type) =>
        layers
          .slice(0, confirmed)
          .some((flags) => !passes(attempt(() => flags?.evaluate(key, subject, type)) ?? NOT_FOUND)),
    }),
    keys: () => [...new Set(present.flatMap((flags) => flags.keys()))],
    values: (key) => present.find((flags) => flags.keys().includes(key))?.values?.(key),
    stickyAttributes: () => new Set(present.flatMap((flags) => [...(flags.stickyAttributes?.() ?? [])])),
    // A layer whose rules are unknown may have any experiment.
    ...(layers.every((flags) => flags?.experimentKeys) && {
      experimentKeys: () => present.flatMap((flags) => [...flags.experimentKeys!()]),
    }),

    evaluate(key, subject, type) {
      let answer: Evaluation | undefined;
      let answering = -1;
      // Where nobody knows the flag, the first to have said anything gives the reason.
      function offer(evaluation: Evaluation, layer: number, known = false) {
        if (answer && !known) return;
        answer = evaluation;
        answering = layer;
      }
      layers.some((flags, layer) => {
        const evaluation = attempt(
          () => flags?.evaluate(key, subject, type),
          (thrown) => offer({ errorCode: 'GENERAL', errorMessage: toError(thrown).message }, layer),
        );
        const known = !!evaluation && !passes(evaluation);
        if (evaluation) offer(evaluation, layer, known);
        return known;
      });
      onAnswer(answering, key, subject, type);
      return answer;
    },

    diff(previous: Partial<LayeredFlags>) {
      const changed = new Set<string>();
      for (const [layer, flags] of layers.entries()) {
        const before = previous.layers?.[layer];
        if (flags === before) continue;
        const keys = before && flags?.diff?.(before);
        if (!keys) return undefined;
        for (const key of keys) changed.add(key);
      }
      return changed;
    },
  };
}
