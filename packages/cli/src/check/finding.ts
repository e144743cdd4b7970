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
