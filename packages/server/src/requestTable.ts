import type { RequestFlags } from './api';
import { marked, marksOf, newMark } from './marks';
import type { FoundUser } from './user';
import type { Visitor } from './visitor';

/** What has been worked out for one request so far. */
export interface RequestRecord {
  /** The page's address, where the request's own is that of its data. */
  url?: string | undefined;
  /** How the headers have left, if that limits a body that asks for flags later. */
  left?: 'shareable' | 'withoutId' | undefined;
  visitor?: Visitor;
  user?: FoundUser;
  flags?: RequestFlags;
}

/** For how many responses a copy of the request can still learn how the headers have left. */
const MAX_LEFT = 10_000;

/** Finds a request's record by the request itself, by its scope, or by the mark that its copies inherit. */
export function createRequestTable() {
  const byObject = new WeakMap<object, RequestRecord>();
  const byMark = new Map<string, RequestRecord>();
  const leftByMark = new Map<string, RequestRecord['left']>();

  function ofCopy(request: Request): RequestRecord {
    const mark = marksOf(request).find((one) => byMark.has(one) || leftByMark.has(one));
    return mark ? (byMark.get(mark) ?? { left: leftByMark.get(mark) }) : {};
  }

  return {
    find(request: Request, scope: object = request): RequestRecord {
      const record = byObject.get(scope) ?? byObject.get(request) ?? ofCopy(request);
      byObject.set(scope, record).set(request, record);
      return record;
    },

    /** Runs a task during which every copy of the request has the same record. */
    async follow<T>(request: Request, task: (request: Request, record: RequestRecord) => Promise<T>): Promise<T> {
      const record = byObject.get(request) ?? {};
      const mark = newMark(request);
      byObject.set(request, record);
      byMark.set(mark, record);
      try {
        const copy = marked(request, mark);
        byObject.set(copy, record);
        return await task(copy, record);
      } finally {
        byMark.delete(mark);
        if (record.left) leftByMark.set(mark, record.left);
        if (leftByMark.size > MAX_LEFT) leftByMark.delete(leftByMark.keys().next().value!);
      }
    },
  };
}
