import { isRecord } from '../../../rules/src';
import { readAsset } from '../assets';
import { createAnswerer } from '../explanation';
import { Failure } from '../failure';
import { inEnvironment } from '../file/environments';
import { appFlags } from '../file/flagFile';
import { API, type Preview } from '../page/api';
import { quote } from '../text';
import { applyEdit } from './applyEdit';
import { checkHost, checkWrite } from './guard';
import { HttpError, readJson, sendJson, type Route } from './http';
import type { LiveFile } from './liveFile';
import { createPageStates } from './pageState';
import { sseEvent } from './streams';

const POLICY = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/** The page, and what it calls. `exposed` is whether other machines can reach the server. */
export function pageRoutes(live: LiveFile, exposed: boolean): Route[] {
  const route = (method: Route['method'], path: string, handle: Route['handle']): Route => ({
    method,
    path: new RegExp(`^${path}$`),
    handle(request, response, parameter) {
      if (!exposed) checkHost(request);
      return handle(request, response, parameter);
    },
  });

  const asset = (path: string, name: string, type: string) =>
    route('GET', path, (_, response) => {
      const content = readAsset(`page/${name}`);
      response.writeHead(200, {
        'content-type': `${type}; charset=utf-8`,
        'cache-control': 'no-cache',
        'content-security-policy': POLICY,
      });
      response.end(content);
    });

  const state = createPageStates(live, !exposed);

  /** The flags in the environment that a request names, else in the one that apps get. */
  function viewOf({ env }: Record<string, unknown>) {
    try {
      return typeof env === 'string' ? inEnvironment(live.file, env) : live.served;
    } catch (error) {
      throw error instanceof Failure ? new HttpError(400, error.message) : error;
    }
  }

  return [
    asset('/', 'index.html', 'text/html'),
    asset(`${API}/page.css`, 'page.css', 'text/css'),
    asset(`${API}/page.js`, 'page.js', 'text/javascript'),
    asset(`${API}/icon.svg`, 'icon.svg', 'image/svg+xml'),
    route('GET', `${API}/events`, ({ url = '' }, response) => {
      const env = new URLSearchParams(url.split('?')[1]).get('env');
      live.pages.open(response, () => sseEvent('message', state(env)), true);
    }),
    route('POST', `${API}/preview`, async (request, response) => {
      const body = await readJson(request);
      if (!isRecord(body.context)) throw new HttpError(400, 'The context must be a JSON object.');
      const view = viewOf(body);
      const answer = createAnswerer(view.payload, body.context);
      const keys = Array.isArray(body.keys) ? body.keys.map(String) : appFlags(view).map(([key]) => key);
      const answers = keys.filter((key) => Object.hasOwn(view.payload.features, key)).map(answer);
      sendJson(
        response,
        200,
        answers.map(({ key, value, why }): Preview => ({ key, value: quote(value), why })),
      );
    }),
    route('POST', `${API}/edit`, async (request, response) => {
      checkWrite(request, exposed);
      const edit = await readJson(request);
      live.adopt(applyEdit(live.file, viewOf(edit), edit));
      sendJson(response, 200, Buffer.from(state(edit.env)));
    }),
  ];
}
