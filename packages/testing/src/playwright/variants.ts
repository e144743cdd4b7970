import { test } from '@playwright/test';
import type { FlagKey, Flags } from 'halyard-flags';
import type { FlagValues } from '../values';
import { checkObject } from './check';
import { setFlags } from './controls';

type Variants = { readonly [K in FlagKey]?: readonly (Flags[K] | null)[] };

type Variant<V> = { -readonly [K in keyof V]: V[K] extends readonly (infer Value)[] ? Value : never };

/** Bare text where it reads well and cannot pass for another type, else JSON. */
const label = (value: unknown) =>
  typeof value === 'string' && /^(?!(true|false|null)$)\p{L}[\p{L}\p{N}_.-]*$/u.test(value)
    ? value
    : JSON.stringify(value);

/**
 * Declares the tests in `body` once for each combination of these values, in a group titled like
 * `theme=dark, banner=true`. The values are set above the project's and the file's.
 */
export function forEachVariant<const V extends Variants>(
  variants: V & Record<Exclude<keyof V, FlagKey>, never>,
  body: (variant: Variant<V>) => void,
): void {
  checkObject('The variants', variants);
  const lists = Object.entries<unknown>(variants).filter(([, values]) => values !== undefined);
  if (!lists.length) throw new TypeError('The variants must name a flag, such as { banner: [true, false] }.');
  let combinations: [string, unknown][][] = [[]];
  for (const [key, values] of lists) {
    if (!Array.isArray(values) || !values.length) {
      throw new TypeError(`The variants of "${key}" must be an array with at least one value.`);
    }
    combinations = combinations.flatMap((chosen) => values.map((value): typeof chosen => [...chosen, [key, value]]));
  }

  for (const combination of combinations) {
    const variant: FlagValues = Object.fromEntries(combination);
    test.describe(combination.map(([key, value]) => `${key}=${label(value)}`).join(', '), () => {
      test.use({
        async context({ context }, use) {
          await setFlags(context, variant);
          await use(context);
        },
      });
      body(variant as Variant<V>);
    });
  }
}
