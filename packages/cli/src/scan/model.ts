import type T from 'typescript';
import type { Place } from '../problem';

/** Maps an offset in a piece of text to its offset in the file. */
export type ToFile = (offset: number) => number;

export interface SourceText {
  /** Its name in messages. */
  file: string;
  /** Absolute. */
  path: string;
  text: string;
  locate(offset: number): Place;
}

/** One parsed piece of code: a file, a Vue script block or an expression in a template. */
export interface Unit {
  file: SourceText;
  source: T.SourceFile;
  kind: 'script' | 'expression';
  toFile: ToFile;
  /** The script whose names it can use. */
  outer?: Unit | undefined;
  /** The class whose members an Angular template sees; by default any in `outer`. */
  component?: T.Node | undefined;
}

/** A call or an element; in a template also a directive or a pipe. Offsets count from the start of the file. */
export interface Site {
  file: SourceText;
  start: number;
  end: number;
  /** Absent for a template's elements, directives and pipes. */
  node?: T.Node;
}

/** A function, class or Vue component of the project's own that passes a key on. */
export interface Wrapper {
  declaration: T.Node;
  /** Where it does so. */
  inner: Site;
}

/** An SDK's function, method, component or directive, by the name that it has there. */
export interface Api {
  name: string;
  vendor: string;
}

/** A place that may read a flag. */
export interface Read extends Place {
  /** The key, or the source text of a computed one. */
  key: string;
  /** For a computed key: the fixed parts of its template, in order. */
  computed?: string[];
  /** Whether the key is written in camel case, as LaunchDarkly's React SDK has it. */
  camelCase?: boolean;
  /** Whether the site always reads this key, and no other. */
  only: boolean;
  /** A read that is not sure could be an unrelated function of the same name. It counts as a use, but is never reported. */
  sure: boolean;
  /** The outermost place, where the key is given. */
  site: Site;
  /** The key that the SDK's own call is given. */
  keyNode?: T.Node;
  /** The text that the key comes from. */
  literal?: T.Node;
  api: Api;
  /** From the outermost to the one that calls the SDK. */
  through: Wrapper[];
}

/** A part of a file that could not be read. */
export type Skipped = Place & { cause: string };

/** A place where a key stands as text. */
export type Mention = Place & { path: string; offset: number };
