import { realpathSync, watch, watchFile } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { Failure } from '../failure';
import { encode } from '../file/encoding';
import { parseFlagFile, readBytes, type FlagFile } from '../file/flagFile';
import { trail, type TreeNode } from '../file/tree';

/** How long a file that is broken or may be half written must stay unchanged before it is believed. */
const SETTLE_MS = 400;
/** For mounts and network drives that send no events. */
const POLL_MS = 500;

function lastPath({ children }: TreeNode): string[] {
  const last = children && [...children].at(-1);
  return last ? [last[0], ...lastPath(last[1].node)] : [];
}

/**
 * Half a JSON file does not parse, but half a YAML file often does. A YAML save is taken as whole when it still has
 * every flag, has the field that the last one ended on, and ends with a complete line.
 */
function looksWhole(next: FlagFile, last: FlagFile) {
  if (next.format === 'json') return true;
  const lastLine = ({ text }: FlagFile) => text.slice(text.lastIndexOf('\n') + 1);
  const end = lastPath(last.root);
  return (
    (lastLine(next) === '' || lastLine(next) === lastLine(last)) &&
    trail(next.root, end).length === end.length &&
    Object.keys(last.payload.features).every((key) => Object.hasOwn(next.payload.features, key))
  );
}

function orFailure<T>(step: () => T): T | Failure {
  try {
    return step();
  } catch (error) {
    if (error instanceof Failure) return error;
    throw error;
  }
}

const isSame = (a: Buffer | Failure, b: Buffer | Failure) =>
  a instanceof Failure ? b instanceof Failure && a.message === b.message : !(b instanceof Failure) && a.equals(b);

interface Listener {
  /** Throws a `Failure` for a file that must not be served. */
  vet(file: FlagFile): void;
  saved(file: FlagFile): void;
  broken(failure: Failure): void;
}

/** Follows a flag file through saves in place, atomic saves, deletion and symbolic links. */
export function followFile(first: FlagFile, listener: Listener) {
  const path = first.name;
  let good = first;
  /** What was last read, so that the several events of one save count once. */
  let seen: Buffer | Failure = encode(first.text, first.encoding);
  /** Whether the file last changed by taking another's place, which it does whole. */
  let replaced = false;
  let settling: NodeJS.Timeout | undefined;
  let queued: NodeJS.Immediate | undefined;

  function parse(bytes: Buffer) {
    const file = parseFlagFile(path, bytes);
    listener.vet(file);
    return file;
  }

  function accept(result: FlagFile | Failure) {
    if (result instanceof Failure) listener.broken(result);
    else listener.saved((good = result));
  }

  /** Reads the file, and tells whether it differs from what was last read. */
  function look() {
    const content = orFailure(() => readBytes(path));
    if (isSame(content, seen)) return false;
    seen = content;
    clearTimeout(settling);
    const result = content instanceof Failure ? content : orFailure(() => parse(content));
    const acceptIfSettled = () => look() || accept(result);
    const wait = () => (settling = setTimeout(acceptIfSettled, SETTLE_MS));
    if (result instanceof Failure) wait();
    else if (looksWhole(result, good)) accept(result);
    // An editor may also create the file anew and then fill it, so the events of what was just read must be in first.
    else settling = setTimeout(() => setImmediate(() => seen === content && (replaced ? acceptIfSettled() : wait())));
    return true;
  }

  function queue() {
    clearImmediate(queued);
    queued = setImmediate(look);
  }

  // An atomic save replaces the file, so it is the folder that has to be watched.
  for (const target of new Set([resolve(path), realpathSync(path)])) {
    try {
      const watcher = watch(dirname(target), (event, name) => {
        if (name && name !== basename(target)) return;
        replaced = event === 'rename';
        queue();
      });
      watcher.on('error', () => watcher.close());
    } catch {
      // The system has no watches left; polling still follows the file.
    }
  }
  watchFile(path, { interval: POLL_MS }, queue);
  queue();

  /** Serves at once a file that this process has just written, and so knows to be whole. */
  return function adopt(file: FlagFile) {
    clearTimeout(settling);
    seen = encode(file.text, file.encoding);
    accept(file);
  };
}
