import type { ServerResponse } from 'node:http';
import { expect, type Page } from '@playwright/test';
import { faults, faultyServer, type Fault } from '../../../../test-support/faultyServer';
import { bundle, servePage } from '../../../../test-support/page';
import { amplitude, firebase, launchdarkly, posthog, statsig } from './services';

export const SDKS = ['posthog', 'launchdarkly4', 'launchdarkly3', 'statsig', 'amplitude', 'firebase'] as const;
export type SdkName = (typeof SDKS)[number];

const SERVICES = { posthog, launchdarkly4: launchdarkly, launchdarkly3: launchdarkly, statsig, amplitude, firebase };
const USERS = ['ann', 'bob', 'cy'];
const scripts = new Map<string, Promise<string>>();

/**
 * A page with one vendor's real SDK, whose policy lets it reach nothing but a stand-in for the vendor's service. That
 * gives each user `theme`, such as `light for ann`, and everyone `color`, `banner` and `legacy`.
 */
export async function openShop(page: Page, sdk: SdkName, app = `${sdk}.ts`) {
  const service = SERVICES[sdk];
  const key = (name: string) => service.key?.(name) ?? name;
  const state = { theme: 'light', version: 1, fault: undefined as Fault | undefined, extra: {} };
  const flagAnswers = new WeakSet<object>();
  /** Firebase's streams, which are no event streams. */
  const invalidations: ServerResponse[] = [];

  const server = await faultyServer((request) => {
    const asked = service.asked(request);
    if (!asked) return service.other?.(request) ?? { body: {} };
    const user = USERS.find((id) => id === asked[service.idField]) ?? 'nobody';
    const flags = { theme: `${state.theme} for ${user}`, color: 'blue', banner: true, legacy: false, ...state.extra };
    const answer = service.answer(flags, state.version);
    flagAnswers.add(answer);
    return answer;
  });
  server.fault = (response, answer) => {
    if (response.req.url.endsWith(':streamFetchInvalidations')) invalidations.push(response.writeHead(200));
    else ((flagAnswers.has(answer) && state.fault) || faults.reply(answer))(response, answer);
  };

  if (!scripts.has(app)) scripts.set(app, bundle(`${import.meta.dirname}/pages/${app}`, { ignoreAnnotations: true }));
  const policy = `default-src 'none'; script-src 'self'; style-src 'unsafe-inline'; img-src data:; connect-src ${server.url}`;
  const site = await servePage(await scripts.get(app), { headers: { 'content-security-policy': policy } });
  const problems: string[] = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => /Content.Security.Policy/.test(message.text()) && problems.push(message.text()));

  return {
    server,
    state,
    key,
    /** Loads the page, and creates the SDK for `id` and a client with the other options. */
    async visit(options: object = {}) {
      await page.goto(site.url);
      await page.evaluate(`begin(${JSON.stringify(server.url)}, ${JSON.stringify(options)})`);
    },
    /** The status and the theme, read with no effects. */
    shown: () => page.evaluate(`client.status + ': ' + client.peek('${key('theme')}', 'fallback').value`),
    read: (name: string) => page.evaluate(`client.getValue('${key(name)}', 'fallback')`),
    /** Changes Ann's theme, and lets the SDK learn of it as it would: by its stream, or by the app's call. */
    async publish(theme: string) {
      const version = ++state.version;
      state.theme = theme;
      if (sdk === 'firebase') {
        await expect.poll(() => invalidations.length).toBe(1);
        // The SDK waits for a random time of up to 3 s.
        await page.evaluate('Math.random = () => 0, 0');
        invalidations[0].write(JSON.stringify({ latestTemplateVersionNumber: version }));
      } else if (sdk.startsWith('launchdarkly')) {
        await expect.poll(() => server.streams.size).toBe(1);
        server.write(`event: patch\ndata: ${JSON.stringify({ key: 'theme', value: `${theme} for ann`, version })}\n\n`);
      } else {
        await page.evaluate(sdk === 'posthog' ? 'sdk.reloadFeatureFlags()' : `identify('ann')`);
      }
    },
    /** The users that flags were asked for. */
    asked: () => server.requests.map(service.asked).filter(Boolean),
    hasExposures: !!service.exposures,
    async exposures() {
      await page.evaluate('flush()');
      return server.requests.flatMap((request) => service.exposures?.(request) ?? []).sort();
    },
    /** Holds each answer with flags, until its function in the list is called. */
    hold() {
      const held: (() => void)[] = [];
      state.fault = (response, answer) => held.push(() => faults.reply(answer)(response, answer));
      return held;
    },
    /** Refuses with a status that no SDK retries by itself. */
    refuse: () => void (state.fault = faults.reply({ status: 403 })),
    mend: () => void (state.fault = undefined),
    async close() {
      await page.close();
      await Promise.all([server.close(), site.close()]);
      expect(problems).toEqual([]);
    },
  };
}

export type Shop = Awaited<ReturnType<typeof openShop>>;
