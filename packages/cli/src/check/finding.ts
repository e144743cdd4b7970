import type { Path } from '../file/tree';

/** A problem that has a path in the file, and no line yet. */
export interface Finding {
  path: Path;
  /** Whether to point at the path's key or at its value. Default: the key. */
  part?: 'key' | 'value';
  /** Default: `error`. */
  severity?: 'warning';
  code: string;
  message: string;
  fix: string;
}

/** What is valid, but is probably not what its author meant. */
export type Doubt = Pick<Finding, 'code' | 'message' | 'fix'>;

export const doubt = (code: string, message: string, fix: string): Doubt => ({ code, message, fix });

/** The warning for a doubt, if there is one. */
export const warn = (path: Path, found: Doubt | undefined, part: Finding['part'] = 'key'): Finding[] =>
  found ? [{ path, part, severity: 'warning', ...found }] : [];
