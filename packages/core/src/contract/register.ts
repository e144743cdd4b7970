/**
 * Augment this to type an app's flags and context once:
 *
 * ```ts
 * declare module 'halyard-flags' {
 *   interface Register {
 *     flags: { banner: boolean; theme: 'light' | 'dark' };
 *     context: { id: string; plan?: string };
 *   }
 * }
 * ```
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- apps fill it
export interface Register {}

/** The app's flags and their value types; any key and value until `Register` declares them. */
export type Flags = Register extends { flags: infer Declared } ? Declared : Record<string, unknown>;

/** The key of a flag. */
export type FlagKey = Extract<keyof Flags, string>;

/** The user's attributes. */
export type Context = Register extends { context: infer Declared extends object } ? Declared : Record<string, unknown>;

/**
 * Who the user is, as an app says it: their attributes; `null` or `undefined` for an anonymous visitor, which after a
 * user is a logout; or `'pending'` or a promise while that is not known yet.
 */
export type ContextInput = Context | null | undefined | 'pending' | PromiseLike<Context | null | undefined>;

type Widen<T> = T extends boolean ? boolean : T extends string ? string : T extends number ? number : T;

/** What a read of `K` accepts as its fallback. */
export type Fallback<K extends FlagKey> = Flags[K] | null;

/** What a read of `K` gives with a fallback of type `F`: the declared type, else the fallback's. */
export type FlagValue<K extends FlagKey, F = null> = unknown extends Flags[K]
  ? [F] extends [null | undefined]
    ? unknown
    : Widen<F>
  : Flags[K] | (null extends F ? null : undefined extends F ? null : never);
