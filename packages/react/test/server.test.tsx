import { localFlags, type Backend } from 'halyard-flags';
import { FeatureFlag, FlagExposure, FlagProvider, useExperiment, useFlagStatus } from 'halyard-flags/react';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { Suspense, type ReactNode } from 'react';
import { renderToPipeableStream, renderToString } from 'react-dom/server';
import { manualBackend } from '../../../test-support/manualBackend';
import { until } from '../../../test-support/until';
import { byUser, setUp, trial, Value } from './support';

const connect = setUp();
const withoutTags = (html: string) => html.replace(/<[^>]*>/g, '');

function stream(app: ReactNode) {
  const output = new PassThrough();
  const { pipe } = renderToPipeableStream(app, { onAllReady: () => pipe(output) });
  return text(output).then(withoutTags);
}

const suspending = (
  <Suspense fallback="waiting">
    <Value flag="who" suspend />
  </Suspense>
);

test("rendering from a request's reader fires no exposure and stores nothing", () => {
  const stickyBuckets = { getAssignments: () => null, saveAssignments: jest.fn() };
  const { client, exposures } = connect({ backend: localFlags({ cta: trial(1) }), stickyBuckets });
  const flags = client.forContext({ id: 'u2' });
  const Others = () => `${useExperiment(trial(1, 'inline').rules[0]!).value} ${useFlagStatus()}`;
  const html = renderToString(
    <FlagProvider client={flags} context={flags.context}>
      <Value flag="cta" />{' '}
      <FeatureFlag flag="cta" value="b">
        shown
      </FeatureFlag>{' '}
      <Others />
      <FlagExposure snapshot={flags.dehydrate(['cta'])} />
    </FlagProvider>,
  );
  expect(withoutTags(html)).toBe('b shown b ready');
  expect(exposures).toEqual([]);
  expect(stickyBuckets.saveAssignments).not.toHaveBeenCalled();
});

test('200 interleaved renders each wait for their own user', async () => {
  const ids = Array.from({ length: 200 }, (_, index) => `u${index}`);
  const answers: (() => void)[] = [];
  const remote: Backend = {
    connect: () => ({
      setContext() {},
      load: ({ id }) =>
        new Promise((resolve) => answers.push(() => resolve({ keys: () => ['who'], evaluate: () => ({ value: id }) }))),
    }),
  };
  const { client } = connect({ backend: remote });
  const pages = ids.map((id) => stream(<FlagProvider client={client.forContext({ id })}>{suspending}</FlagProvider>));
  await until(() => answers.length === ids.length);
  for (const answer of answers.reverse()) answer();
  expect(await Promise.all(pages)).toEqual(ids);
});

test("a client that requests share renders each one's snapshot, and keeps none", async () => {
  const source = connect({ backend: localFlags({ who: byUser('u1', 'u2') }) }).client;
  const { client } = connect({ backend: manualBackend(), autoStart: false, context: {} });
  const pages = ['u1', 'u2'].map((id) =>
    stream(
      <FlagProvider client={client} context={{ id }} bootstrap={source.forContext({ id }).dehydrate()}>
        {suspending}
      </FlagProvider>,
    ),
  );
  expect(await Promise.all(pages)).toEqual(['u1', 'u2']);
  expect([client.status, client.context, client.keys()]).toEqual(['initializing', {}, []]);
});

test('a suspending read with no network ends with the fallback, and starts nothing', async () => {
  const backend = manualBackend();
  const { client } = connect({ backend, autoStart: false, timeout: 20 });
  expect(await stream(<FlagProvider client={client}>{suspending}</FlagProvider>)).toBe('fallback');
  expect(backend.calls).toEqual([]);
});
