import { everywhere } from './everywhere';
import { randomId } from './randomId';

/**
 * Copies of a request inherit this header, with a mark from each server that follows it:
 * `<this process's secret>.<a random value>.<the request's new id>`. A visitor knows only the id, so what they send in
 * it is ignored. A copy that asks after the handler has returned, as a streamed page may, still gets that id.
 */
const MARK = 'x-halyard-request';

// Workers give no random values while a module loads.
const secret = () => everywhere('requestSecret', randomId);

/** A request's marks, the newest first. */
export const marksOf = ({ headers }: Request) =>
  headers
    .get(MARK)
    ?.split(', ')
    .filter((mark) => mark.startsWith(`${secret()}.`)) ?? [];

/** The id that a request's visitor gets if they have none. It is the same for all servers, which share its cookie. */
export function newIdOf(request: Request, scope: object = request): string {
  const ids = everywhere('newIds', () => new WeakMap<object, string>());
  const id = ids.get(scope) ?? ids.get(request) ?? marksOf(request)[0]?.split('.')[2] ?? randomId();
  ids.set(scope, id).set(request, id);
  return id;
}

export const newMark = (request: Request) => `${secret()}.${randomId()}.${newIdOf(request)}`;

export function marked(request: Request, mark: string) {
  const marks = [mark, ...marksOf(request)].join(', ');
  try {
    request.headers.set(MARK, marks);
    return request;
  } catch {
    // Some runtimes make an incoming request's headers immutable.
    const copy = new Request(request);
    copy.headers.set(MARK, marks);
    return copy;
  }
}
