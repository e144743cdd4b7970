import type { IncomingMessage } from 'node:http';
import { HttpError } from './http';
import { isLoopback } from './listen';

/**
 * Refuses a request under a name that is not this machine's: another site can point its own name at loopback, and
 * the browser then takes us for that site.
 */
export function checkHost({ headers, socket }: IncomingMessage, samePort = false) {
  const [, name = '', port = '80'] = /^(.*?)(?::(\d+))?$/.exec(headers.host ?? '') ?? [];
  if (isLoopback(name) && (!samePort || Number(port) === socket.localPort)) return;
  throw new HttpError(403, `This Host is refused. Open http://localhost:${socket.localPort}.`);
}

/** Lets a write through only from our own page, or from a program on this machine. */
export function checkWrite(request: IncomingMessage, exposed: boolean) {
  if (exposed) throw new HttpError(403, 'Editing is off, because other machines can reach this server.');
  checkHost(request, true);
  const { origin, host, 'content-type': type = '' } = request.headers;
  if (origin !== undefined && origin !== `http://${host}`)
    throw new HttpError(403, 'Edits from another origin are refused.');
  // A form on another site cannot send this type.
  if (!/^application\/json\s*(;|$)/i.test(type)) throw new HttpError(415, 'Send application/json.');
}
