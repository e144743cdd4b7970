import { anonymousId } from 'halyard-flags';
import type { RequestFlags } from './api';
import type { Visitor } from './visitor';

/** What has been worked out for one request so far. */
export interface RequestRecord {
  /** The id that the visitor gets, if they have none. */
  newId?: string;
  /** The page's address, where the request's own is that of its data. */
  url?: string;
  visitor?: Visitor;
  flags?: RequestFlags;
}

/**
 * Copies of a request inherit this header. Its value is the request's new id, so a copy that asks after the handler
 * has returned, as a streamed page may, still gets that id.
 */
const MARK = 'x-halyard-request';

function marked(request: Request, mark: string) {
  try {
    request.headers.set(MARK, mark);
    return request;
  } catch {
    // Some runtimes make an incoming request's headers immutable.
    const copy = new Request(request);
    copy.headers.set(MARK, mark);
    return copy;
  }
}

/** Finds a request's record by the request itself, by its scope, or by the mark that its copies inherit. */
export function createRequestTable() {
  const byObject = new WeakMap<object, RequestRecord>();
  const byMark = new Map<string | undefined, RequestRecord>();

  return {
    find(request: Request, scope: object = request): RequestRecord {
      const mark = request.headers.get(MARK) ?? undefined;
      const record = byObject.get(scope) ?? byObject.get(request) ?? byMark.get(mark) ?? { newId: mark };
      byObject.set(scope, record).set(request, record);
      return record;
    },

    /** Runs a task during which every copy of the request has the same record. */
    async follow<T>(request: Request, task: (request: Request, record: RequestRecord) => Promise<T>): Promise<T> {
      const mark = anonymousId({ storage: false });
      const record = byObject.get(request) ?? { newId: mark };
      byObject.set(request, record);
      byMark.set(mark, record);
      try {
        return await task(marked(request, mark), record);
      } finally {
        byMark.delete(mark);
      }
    },
  };
}
