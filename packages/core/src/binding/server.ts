import type { FlagClient, FlagReader } from '../contract/api';
import type { Context } from '../contract/register';
import { engineOf } from '../reads/engine';

const MEMBERS = 'setContext updateContext override clearOverrides setStorage refresh start stop close'.split(' ');

/**
 * @internal What a binding gives to code that asks for the client. On a server that is one request's reader, whose user
 * is fixed, so each member that only a client has logs what to do in its place.
 */
export function asClient(reader: FlagReader): FlagClient {
  const { request, events } = engineOf(reader);
  if (!request || 'setContext' in reader) return reader as FlagClient;
  const explain = (name: string) => () => {
    events.report(
      `\`${name}\` does nothing on a server. Name the request's user with the server's \`context\` option, ` +
        'and call this in the browser only, as in an event handler.',
    );
    return Promise.resolve(reader.status);
  };
  return Object.assign(reader as FlagClient, Object.fromEntries(MEMBERS.map((name) => [name, explain(name)])));
}

/**
 * @internal What one request renders from, where a binding on a server has been given a client and perhaps a context.
 * Other requests may be using that client at this moment, so the context goes to a reader. A reader keeps its own.
 */
export function readerForRequest(given: FlagReader, context: unknown, url?: string): FlagReader {
  const { request, session } = engineOf(given);
  // The id of a client's default visitor would be the same for all requests.
  if (request || !(context || session.user.isDefaultVisitor)) return given;
  return (given as FlagClient).forContext((context || {}) as Context, { url });
}
