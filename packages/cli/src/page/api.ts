// What the page and the server say to each other.

export const API = '/_halyard';

export interface RuleView {
  /** Its index in the flag's `rules`. */
  index: number;
  /** Whom it applies to, in words. */
  who: string;
  /** What they get, in words. */
  what: string;
  /** The forced value, if a switch can set it. */
  on?: boolean | undefined;
  /** From 0 to 1, if a slider can set it. */
  coverage?: number | undefined;
}

export interface FlagView {
  key: string;
  description: string;
  /** Its category, status, owner and expiry. */
  labels: string[];
  /** Why it is due for removal. */
  due: string[];
  /** The other environments in which it is defined differently. */
  differsIn: string[];
  rules: RuleView[];
  /** The default value, in words. */
  fallback: string;
  /** The default value, if a switch can set it. */
  on?: boolean | undefined;
}

export interface PageState {
  file: string;
  /** Names this version of the file's text. */
  revision: string;
  writable: boolean;
  /** What is wrong with the last save, if it is not being served. */
  broken: string | undefined;
  problems: string[];
  environments: string[];
  /** The environment that `flags` are of. */
  env: string | undefined;
  /** The environment that apps get. */
  served: string | undefined;
  flags: FlagView[];
}

export interface Edit {
  key: string;
  /** The rule's index; without one the edit is to the default value. */
  rule?: number | undefined;
  /** A boolean is the value to give, and a number is the rule's coverage. */
  value: boolean | number;
}

export interface Preview {
  key: string;
  /** In words. */
  value: string;
  why: string;
}
