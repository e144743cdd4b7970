// A `Set-Cookie` header cannot be taken back, and the response may leave right after any read. Sending the whole
// document with each new assignment would outgrow what proxies accept. So a request that has sent it a few times puts
// further assignments into small overflow cookies, and the next write of the whole document takes them in.
import { fnv } from '../../../rules/src';
import type { StickyDocument, StickyStore } from '../contract/stores';
import { attempt } from '../support/attempt';
import type { Jar } from './cookieJar';
import { decode } from './cookieText';
import { assignmentsOf, documentKey, parseDocument } from './documents';

/** The bytes of headers after which a request turns to overflow cookies. */
const WHOLE_BYTES = 1200;
/** The bytes of headers within which it takes them in again, if the response has not left yet. */
const TIDY_BYTES = 7000;
const PER_OVERFLOW = 4;
/** More than a full document needs. It bounds the work that a visitor's header can cause. */
const MAX_OVERFLOWS = 50;

const overflowName = (key: string, index: number) => `halyard_v1_${fnv(key).toString(36)}_${index}`;

/** Keeps sticky documents in a jar. */
export function documentsIn(jar: Jar): Pick<StickyStore, 'getAssignments' | 'saveAssignments'> {
  const tidied = new Set<string>();

  function overflowsOf(key: string) {
    const overflows: URLSearchParams[] = [];
    while (overflows.length < MAX_OVERFLOWS) {
      const text = jar.read(overflowName(key, overflows.length));
      if (!text) break;
      overflows.push(new URLSearchParams(text));
    }
    return overflows;
  }

  function getAssignments(attributeName: string, attributeValue: string): StickyDocument | null {
    const key = documentKey(attributeName, attributeValue);
    const text = jar.read(key);
    // GrowthBook's Express service escapes its values twice.
    const found = parseDocument(text?.startsWith('%') ? decode(text) : text);
    const added = overflowsOf(key).flatMap((overflow) => [...overflow]);
    if (!added.length) return found ?? null;
    return { attributeName, attributeValue, assignments: { ...assignmentsOf(found), ...Object.fromEntries(added) } };
  }

  function writeWhole(key: string, text: string) {
    jar.write(key, text);
    overflowsOf(key).forEach((_, index) => jar.write(overflowName(key, index)));
  }

  function addOverflow(key: string, name: string, variation: string) {
    const overflows = overflowsOf(key);
    const hasRoom = overflows.length && [...overflows.at(-1)!].length < PER_OVERFLOW;
    const overflow = hasRoom ? overflows.pop()! : new URLSearchParams();
    overflow.append(name, variation);
    jar.write(overflowName(key, overflows.length), overflow.toString());
  }

  function tidy(key: string, { attributeName, attributeValue }: StickyDocument) {
    const text = JSON.stringify(getAssignments(attributeName, attributeValue));
    const deletions = overflowsOf(key).length * jar.headerFor(overflowName(key, 0)).length;
    if (jar.sent() + jar.headerFor(key, text).length + deletions < TIDY_BYTES) writeWhole(key, text);
  }

  function saveAssignments(saved: StickyDocument) {
    const key = documentKey(saved.attributeName, saved.attributeValue);
    const text = JSON.stringify(saved);
    const before = jar.sent() > WHOLE_BYTES && assignmentsOf(getAssignments(saved.attributeName, saved.attributeValue));
    const onlyAdds = before && Object.keys(before).every((name) => name in saved.assignments);
    if (!onlyAdds) return writeWhole(key, text);

    // The document must still fit into one cookie.
    jar.headerFor(key, text);
    for (const [name, variation] of Object.entries(saved.assignments)) {
      if (before[name] !== variation) addOverflow(key, name, variation);
    }
    // `setCookie` may throw once the response has left, and by then nothing is missing from it.
    if (!tidied.has(key)) void Promise.resolve().then(() => attempt(() => tidy(key, saved)));
    tidied.add(key);
  }

  return { getAssignments, saveAssignments };
}
