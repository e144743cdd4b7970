import type { FlagClient } from 'halyard-flags';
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

/** A part that records what it reports. */
export function part(kind: Part['kind'], fields: Partial<Part> = {}) {
  const renders: unknown[] = [];
  return { kind, ...fields, renders, report: (rendered: unknown) => void renders.push(rendered) };
}
export const value = (key: string, fallback: unknown, fields?: Partial<Part>) =>
  part('value', { key, fallback, ...fields });
export const gate = (key: string, fields?: Partial<Part>) => part('gate', { key, ...fields });
export const shown = (app: App) => app.texts().map((text) => JSON.parse(text));
export const subscriptions = (client: FlagClient) =>
  client.internals().options.events.listeners.get('update')?.size ?? 0;
