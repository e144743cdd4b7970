/** A place in a source file that may read a flag. */
export interface Read {
  /** From the start of the file. */
  offset: number;
  /** The key, or the source text of a computed one. */
  key: string;
  /** For a computed key: the fixed parts of its template, in order. */
  computed?: string[];
  /** A read that is not sure could be an unrelated method of the same name. It counts as a use, but is never reported. */
  sure: boolean;
  /** The imported name that it is a method of. The read is sure if some file has a client of this name. */
  receiver?: string;
}

/** Receives what is found in one file. */
export interface Findings {
  read(read: Read): void;
  /** A variable that holds a flag client, and that other files may import. */
  client(name: string): void;
  /** A part of the file that could not be read. */
  skipped(offset: number, cause: string): void;
}

/** Maps an offset in a piece of text to its offset in the file. */
export type ToFile = (offset: number) => number;

/** Functions that take a key, and its position among their arguments. */
export const FUNCTIONS: Record<string, number> = {
  useFeature: 0,
  useFeatureValue: 0,
  useFeatureIsOn: 0,
  injectFeature: 0,
  injectFeatureValue: 0,
  canMatchFlag: 0,
  flagGuard: 1,
};

/**
 * Methods whose first argument is a key. `arity` is their least number of arguments. `name` tells how much their name
 * says: an `own` one is found nowhere else, a `rare` one seldom, and a `common` one on observables, forms and queues.
 */
export const METHODS: Record<string, { arity: number; name: 'own' | 'rare' | 'common'; takesList?: true }> = {
  isOn: { arity: 1, name: 'rare' },
  isOff: { arity: 1, name: 'rare' },
  getFeature: { arity: 1, name: 'rare' },
  getValue: { arity: 2, name: 'common' },
  peek: { arity: 1, name: 'common' },
  subscribe: { arity: 2, name: 'common' },
  // Its keys are the flags of a snapshot, such as the one for `<FlagExposure>`.
  dehydrate: { arity: 1, name: 'common', takesList: true },
  getBooleanDetails: { arity: 1, name: 'own' },
  getStringDetails: { arity: 1, name: 'own' },
  getNumberDetails: { arity: 1, name: 'own' },
  getObjectDetails: { arity: 1, name: 'own' },
};

/** Components with a `flag` property. */
export const GATES = ['FeatureFlag'];

export const DIRECTIVE = /(boolean|string|number|object)FeatureFlag/;

const NAMES = [...Object.keys(FUNCTIONS), ...Object.keys(METHODS), ...GATES, 'feature-flag', 'halyard-flags'];

/** A text without any of these needs no parsing. */
export const MAY_READ = new RegExp(NAMES.join('|'));
