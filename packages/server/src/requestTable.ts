import type { RequestFlags } from './api';
import { randomId } from './randomId';
import type { FoundUser } from './user';
import type { Visitor } from './visitor';

/** What has been worked out for one request so far. */
export interface RequestRecord {
  /** The id that the visitor gets, if they have none. */
  newId?: string | undefined;
  /** The page's address, where the request's own is that of its data. */
  url?: string | undefined;
  visitor?: Visitor;
  user?: FoundUser;
  flags?: RequestFlags;
}

/**
 * Copies of a request inherit this header: `<this table's secret>.<a random value>.<the request's new id>`. A visitor
 * knows only the id, so what they send in it is ignored. A copy that asks after the handler has returned, as a
 * streamed page may, still gets that id.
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
  const byMark = new Map<string, RequestRecord>();
  // Workers give no random values while a module loads.
  let secret: string | undefined;

  function ofCopy(request: Request): RequestRecord {
    const mark = request.headers.get(MARK);
    if (!mark || !secret || !mark.startsWith(`${secret}.`)) return {};
    return byMark.get(mark) ?? { newId: /\.([\da-f]{32})$/.exec(mark)?.[1] };
  }

  return {
    find(request: Request, scope: object = request): RequestRecord {
      const record = byObject.get(scope) ?? byObject.get(request) ?? ofCopy(request);
      byObject.set(scope, record).set(request, record);
      return record;
    },

    /** Runs a task during which every copy of the request has the same record. */
    async follow<T>(request: Request, task: (request: Request, record: RequestRecord) => Promise<T>): Promise<T> {
      const record = byObject.get(request) ?? { newId: randomId() };
      const mark = `${(secret ??= randomId())}.${randomId()}.${record.newId ?? ''}`;
      byObject.set(request, record);
      byMark.set(mark, record);
      try {
        const copy = marked(request, mark);
        byObject.set(copy, record);
        return await task(copy, record);
      } finally {
        byMark.delete(mark);
      }
    },
  };
}
