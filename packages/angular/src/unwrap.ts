/** A value, or a signal, getter or factory of it. */
export type MaybeGetter<T> = T | (() => T);

export const unwrap = <T>(source: MaybeGetter<T>): T => (typeof source === 'function' ? (source as () => T)() : source);
