import { isComposite } from '../../../rules/src';
import { murmur3 } from './murmur';

const MAX_TOTAL_WEIGHT = 2 ** 31 - 1;

/**
 * flagd's `fractional`: `[bucketBy?, [variant, weight?], ...]` gives the variant whose share holds the hash of
 * `bucketBy`, or of the flag's key and the targeting key where that is left out or `null`. Anything invalid gives
 * `null`.
 */
export function fractional(
  args: readonly unknown[],
  { targetingKey, $flagd }: Readonly<Record<string, unknown>>,
): unknown {
  const { flagKey = '' } = Object($flagd) as { flagKey?: string };
  const [bucketBy, ...shares] = Array.isArray(args[0]) ? [null, ...args] : args;
  const input = bucketBy ?? (typeof targetingKey === 'string' && targetingKey ? flagKey + targetingKey : null);
  if (typeof input !== 'string') return null;

  let total = 0;
  const ends: [variant: unknown, end: number][] = [];
  for (const share of shares) {
    if (!Array.isArray(share) || !share.length) return null;
    const [variant, given] = share as unknown[];
    const weight = given ?? 1;
    if (isComposite(variant) || typeof weight !== 'number' || !Number.isInteger(weight)) return null;
    total += Math.max(weight, 0);
    ends.push([variant, total]);
  }
  if (total > MAX_TOTAL_WEIGHT) return null;

  // The product needs up to 63 bits.
  const bucket = Number((BigInt(murmur3(input)) * BigInt(total)) >> BigInt(32));
  return ends.find(([, end]) => bucket < end)?.[0] ?? null;
}
