import { createClient, localFlags, type FlagInput } from 'halyard-flags';
import type { App, Part } from '../binding';

/** A flag whose experiment gives everyone the variation with this index. */
export const trial = (winner: 0 | 1) => ({
  defaultValue: 'none',
  rules: [{ key: 'trial', variations: ['a', 'b'], weights: winner ? [0, 1] : [1, 0] }],
});
export const byPlan = (free: unknown, pro: unknown) => ({
  defaultValue: free,
  rules: [{ condition: { plan: 'pro' }, force: pro }],
});
export const inline = { key: 'inline', variations: ['free', 'pro'], weights: [0, 1], condition: { plan: 'pro' } };
export const onShop = {
  key: 'shop',
  variations: ['plain', 'bold'],
  weights: [0, 1],
  urlPatterns: [{ type: 'simple' as const, pattern: '/shop/*' }],
};

/** What a server with these flags sends to this user. */
export const snapshotOf = (flags: FlagInput, id: string) =>
  createClient({
    backend: localFlags(flags),
    context: { id },
    storage: false,
    stickyBuckets: true,
    autoStart: false,
    experiments: { url: '' },
  }).dehydrate();

/** A part that records what it reports. */
export function part(kind: Part['kind'], fields: Partial<Part> = {}) {
  const renders: unknown[] = [];
  return { kind, ...fields, renders, report: (rendered: unknown) => void renders.push(rendered) };
}
export const value = (key: string, fallback: unknown, fields?: Partial<Part>) =>
  part('value', { key, fallback, ...fields });
export const gate = (key: string, fields?: Partial<Part>) => part('gate', { key, ...fields });
export const shown = (app: App) => app.texts().map((text) => JSON.parse(text));
export { subscriptions } from '../subscriptions';
