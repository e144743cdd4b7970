import { isRecord } from '../../../rules/src';
import { readAsset } from '../assets';
import { answer } from '../explanation';
import { appFlags } from '../file/flagFile';
import { today } from '../lifecycle';
import { API, type PageState, type Preview } from '../page/api';
import { formatProblem } from '../problem';
import { quote } from '../text';
import { applyEdit, revisionOf } from './applyEdit';
import { flagView } from './flagView';
import { checkHost, checkWrite } from './guard';
import { HttpError, readJson, sendJson, type Route } from './http';
import type { LiveFile } from './liveFile';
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

  const state = (): PageState => ({
    file: live.file.name,
    revision: revisionOf(live.file),
    writable: !exposed,
    broken: live.broken,
    problems: live.problems.map(formatProblem),
    flags: appFlags(live.file).map(([key, flag]) => flagView(key, flag, today())),
  });

  return [
    asset('/', 'index.html', 'text/html'),
    asset(`${API}/page.css`, 'page.css', 'text/css'),
    asset(`${API}/page.js`, 'page.js', 'text/javascript'),
    asset(`${API}/icon.svg`, 'icon.svg', 'image/svg+xml'),
    route('GET', `${API}/events`, (_, response) =>
      live.pages.open(response, () => sseEvent('message', JSON.stringify(state())), true),
    ),
    route('POST', `${API}/preview`, async (request, response) => {
      const { context } = await readJson(request);
      if (!isRecord(context)) throw new HttpError(400, 'The context must be a JSON object.');
      const previews = appFlags(live.file).map(([key]): Preview => {
        const { value, why } = answer(live.file.payload, key, context);
        return { key, value: quote(value), why };
      });
      sendJson(response, 200, previews);
    }),
    route('POST', `${API}/edit`, async (request, response) => {
      checkWrite(request, exposed);
      const edit = await readJson(request);
      live.adopt(applyEdit(live.file, edit));
      sendJson(response, 200, state());
    }),
  ];
}
