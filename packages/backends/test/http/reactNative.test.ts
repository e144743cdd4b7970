// Stand-ins with the habits of React Native 0.79. `packaging/reactNative.spec.ts` runs its real packages and Metro.
import { createClient } from 'halyard-flags';
import { growthbook } from 'halyard-flags/growthbook';
import { unleash } from 'halyard-flags/unleash';
import manifest from '../../../../package.json';

interface Target {
  require?: Target;
  default?: string;
}

const url = 'https://flags.example';
const body = { features: { a: { defaultValue: true } }, toggles: [{ name: 'a', enabled: true }] };

afterEach(() => jest.restoreAllMocks());

async function requestOf(create: (fetch: jest.Mock) => ReturnType<typeof growthbook>) {
  const fetch = jest.fn(async () => Response.json(body));
  const client = createClient({ backend: create(fetch), context: { id: 'ann', sessionId: '7', plan: 'pro' } });
  expect([await client.ready(), client.isOn('a')]).toEqual(['ready', true]);
  await client.close();
  return fetch.mock.calls[0] as unknown as [string, RequestInit];
}

test('where a Request has no cache mode, a header asks for revalidation in its place', async () => {
  jest.spyOn(globalThis, 'Request').mockImplementation(() => ({}) as Request);
  const [, init] = await requestOf((fetch) => growthbook({ url, fetch }));
  expect(['cache' in init, init.headers]).toEqual([false, { 'cache-control': 'max-age=0' }]);
});

test("Unleash's context arrives whole through a URLSearchParams that takes only an object", async () => {
  const Real = URLSearchParams;
  jest.spyOn(globalThis, 'URLSearchParams').mockImplementation((given) => new Real(Object.entries(given!)));
  const [address] = await requestOf((fetch) =>
    unleash({ url, clientKey: 'k', appName: 'app', metricsInterval: 0, fetch }),
  );
  expect(address).toBe(`${url}?appName=app&userId=ann&sessionId=7&properties%5Bplan%5D=pro`);
});

test("the manifest's `react-native` field leads Metro to each export, in CommonJS where there is that", () => {
  const subpaths = Object.entries<Target>(manifest.exports as never).filter(
    ([path]) => path !== '.' && path !== './package.json',
  );
  const targets = subpaths.map(([path, target]) => [path, (target.require ?? target).default ?? target]);
  expect(manifest['react-native']).toEqual(Object.fromEntries(targets));
});
