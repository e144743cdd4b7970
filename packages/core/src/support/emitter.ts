import type { ClientEvents } from '../contract/api';
import { attempt, type Report } from './attempt';

/** What may have changed: given keys, nothing but the results of those flags; without, anything. */
export type Changed = ReadonlySet<string> | undefined;

interface Events extends Omit<ClientEvents, 'change'> {
  update: Changed;
  /** A flag was used for the first time, or an exposure fired. */
  activity: void;
}

type Group = Set<(payload: never) => unknown>;
type Groups = Map<string, Group>;

export interface Emitter {
  readonly report: Report;
  /** Listeners by event. Most readers of a request never get any. */
  listeners?: Groups;
  /** Listeners to `update` by the one flag that they follow. */
  followers?: Groups;
  queue?: (() => void)[];
}

function join<T>(groups: Groups, name: string, listener: (payload: T) => unknown) {
  const group = groups.get(name) ?? new Set();
  // A wrapper of its own lets one function be added twice and removed once.
  const entry = (payload: T) => listener(payload);
  groups.set(name, group.add(entry));
  return () => {
    if (group.delete(entry) && !group.size) groups.delete(name);
  };
}

/** Listens to an event, and returns the undo. */
export const listen = <E extends keyof Events>(emitter: Emitter, event: E, listener: (payload: Events[E]) => unknown) =>
  join((emitter.listeners ??= new Map<string, Group>()), event, listener);

/** Listens to the updates that may concern one flag, or without a key to all. Returns the undo. */
export const follow = (emitter: Emitter, key: string | undefined, listener: () => unknown) =>
  key === undefined
    ? listen(emitter, 'update', listener)
    : join((emitter.followers ??= new Map<string, Group>()), key, listener);

/** An event raised by a listener waits its turn, so that every listener hears events in the same order. */
function deliver(emitter: Emitter, groups: (Group | undefined)[], payload?: unknown) {
  const audiences = groups.map((group) => [...(group ?? [])]);
  const queue = (emitter.queue ??= []);
  const tell = () =>
    audiences.forEach((audience, index) => {
      for (const entry of audience) {
        if (groups[index]!.has(entry)) attempt(() => entry(payload as never), emitter.report);
      }
    });
  if (queue.push(tell) > 1) return;
  for (const next of queue) next();
  queue.length = 0;
}

export function emit<E extends keyof Events>(emitter: Emitter, event: E, payload?: Events[E]) {
  const group = emitter.listeners?.get(event);
  if (group) deliver(emitter, [group], payload);
}

/** Emits `update`, and wakes the followers of what may have changed. */
export function emitUpdate(emitter: Emitter, changed: Changed) {
  const { followers } = emitter;
  if (followers)
    deliver(
      emitter,
      Array.from(changed ?? followers.keys(), (key) => followers.get(key)),
    );
  emit(emitter, 'update', changed);
}

/** Drops every listener. */
export function silence(emitter: Emitter) {
  emitter.listeners = emitter.followers = undefined;
}
