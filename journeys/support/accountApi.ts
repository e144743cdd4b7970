import { randomUUID } from 'node:crypto';
import { listen } from '../../test-support/listen';
import type { Settings, User } from '../apps/shared/types';

/**
 * The apps' own API: a login with a session cookie, the signed-in user, and the settings that an app loads as it
 * starts. Any name can sign in. Bob is on the free plan, and everybody else pays.
 */
export async function accountApi(settings: Settings) {
  const users = new Map<string, User>();
  const sessions = new Map<string | undefined, User>();
  const toFail = new Set<'browser' | 'server'>();

  function user(name: string) {
    const plan = name === 'bob' ? 'free' : 'pro';
    if (!users.has(name)) users.set(name, { id: `${name}-${randomUUID().slice(0, 8)}`, name, plan, org: 'acme' });
    return users.get(name)!;
  }

  /** A session starts with its user's name, so that the tests can tell in the page who is signed in. */
  function openSession(name: string) {
    const session = `${name}.${randomUUID()}`;
    sessions.set(session, user(name));
    return session;
  }

  const { url, close } = await listen((request, response) => {
    const { pathname, searchParams } = new URL(request.url!, 'http://127.0.0.1');
    const session = /(?:^|; )session=([^;]*)/.exec(request.headers.cookie ?? '')?.[1];
    const send = (body: unknown, headers = {}) =>
      response.writeHead(200, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));
    response.setHeader('cache-control', 'no-store');

    switch (pathname) {
      case '/account/settings':
        return send(settings);
      case '/account/settings.js':
        return response
          .writeHead(200, { 'content-type': 'text/javascript' })
          .end(`window.settings = ${JSON.stringify(settings)};`);
      case '/account/me':
        if (toFail.delete(request.headers['x-forwarded-host'] ? 'browser' : 'server')) {
          return response.writeHead(502).end();
        }
        return send(sessions.get(session) ?? null);
      case '/account/login': {
        const name = searchParams.get('name')!;
        return send(user(name), { 'set-cookie': `session=${openSession(name)}; Path=/` });
      }
      case '/account/logout':
        sessions.delete(session);
        return send(null, { 'set-cookie': 'session=; Path=/; Max-Age=0' });
      case '/account/organisation':
        return send(Object.assign(sessions.get(session)!, { org: searchParams.get('name') }));
      default:
        return response.writeHead(404).end();
    }
  });

  return {
    url,
    close,
    user,
    openSession,
    /** Answers the next request for the user with 502: a browser's, and a server's. */
    failOnce: () => void toFail.add('browser').add('server'),
    hasFailed: () => toFail.size < 2,
    /** Gives every name a new id, so that a server which remembers its exposures meets new people. */
    reset() {
      users.clear();
      sessions.clear();
      toFail.clear();
    },
  };
}
