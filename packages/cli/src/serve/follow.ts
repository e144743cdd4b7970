import { realpathSync, watch, watchFile } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { Failure } from '../failure';
import { parseFlagFile, readBytes, type FlagFile } from '../file/flagFile';
import type { TreeNode } from '../file/tree';

/** How long a file that is broken or may be half written must stay unchanged before it is believed. */
const SETTLE_MS = 500;
/** For mounts and network drives that send no events. */
const POLL_MS = 500;

function lastPath({ children }: TreeNode): string {
  const last = children && [...children].at(-1);
  return last ? `${last[0]}/${lastPath(last[1].node)}` : '';
}

/**
 * Half a JSON file does not parse, but half a YAML file often does. A YAML save is surely whole when it still has
 * every flag and ends, with a complete line, on the same field as the last one.
 */
function looksWhole(next: FlagFile, last: FlagFile) {
  if (next.format === 'json') return true;
  const lastLine = ({ text }: FlagFile) => text.slice(text.lastIndexOf('\n') + 1);
  return (
    (lastLine(next) === '' || lastLine(next) === lastLine(last)) &&
    lastPath(next.root) === lastPath(last.root) &&
    Object.keys(last.payload.features).every((key) => Object.hasOwn(next.payload.features, key))
  );
}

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
  /** The text or the error that was last read, so that the several events of one save count once. */
  let seen = first.text;
  let settling: NodeJS.Timeout | undefined;
  let queued: NodeJS.Immediate | undefined;

  function read(): FlagFile | Failure {
    try {
      const file = parseFlagFile(path, readBytes(path));
      listener.vet(file);
      return file;
    } catch (error) {
      if (error instanceof Failure) return error;
      throw error;
    }
  }

  function look(settled = false) {
    const result = read();
    const broken = result instanceof Failure;
    const state = broken ? result.message : result.text;
    const changed = state !== seen;
    if (!changed && !settled) return;
    seen = state;
    clearTimeout(settling);
    if (changed && (broken || !looksWhole(result, good))) settling = setTimeout(look, SETTLE_MS, true);
    else if (broken) listener.broken(result);
    else listener.saved((good = result));
  }

  function queue() {
    clearImmediate(queued);
    queued = setImmediate(look);
  }

  // An atomic save replaces the file, so it is the folder that has to be watched.
  for (const target of new Set([resolve(path), realpathSync(path)])) {
    try {
      const watcher = watch(dirname(target), (_, name) => (!name || name === basename(target)) && queue());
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
    seen = file.text;
    listener.saved((good = file));
  };
}
