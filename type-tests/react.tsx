import { createRootRoute, createRoute, createRouter } from '@tanstack/react-router';
import { createClient, type FlagClient, type Status } from 'halyard-flags';
import {
  connectRouter,
  FeatureFlag,
  FlagExposure,
  FlagProvider,
  requireFlag,
  useExperiment,
  useFeature,
  useFeatureIsOn,
  useFeatureValue,
  useFlagClient,
  useFlagStatus,
} from 'halyard-flags/react';
import { createBrowserRouter } from 'react-router';
import { expectType } from './register';

const client = createClient();
const request = client.forContext({ id: 'u1' });

expectType<'light' | 'dark'>()(useFeatureValue('theme', 'light'));
expectType<number>()(useFeatureValue('limit', 1, { suspend: true }));
expectType<number | null>()(useFeatureValue('limit', null));
expectType<{ columns: number }>()(useFeature('layout', { columns: 1 }).value);
expectType<boolean | null>()(useFeature('banner').value);
expectType<boolean>()(useFeatureIsOn('theme', { updateOnContextChanged: false }));
expectType<number>()(useExperiment({ key: 'price', variations: [10, 12] }).value);
expectType<Status>()(useFlagStatus());
expectType<FlagClient>()(useFlagClient());

export const accepted = [
  <FlagProvider client={client} context={{ id: 'u1', plan: 'pro' }} bootstrap={request.dehydrate()} />,
  <FlagProvider client={request} bootstrap={null} />,
  <FlagProvider bootstrap={request.dehydrate()} />,
  <FlagExposure snapshot={request.dehydrate(['theme'])} />,
  <FeatureFlag flag="theme" value="dark" fallback="light" initializing={null} reconciling={<p />} suspend>
    dark
  </FeatureFlag>,
  <FeatureFlag flag="layout">{(layout) => (expectType<{ columns: number }>()(layout), null)}</FeatureFlag>,
];

// @ts-expect-error -- unknown key
useFeatureIsOn('baner');
// @ts-expect-error -- unknown key
useFeature('baner');
// @ts-expect-error -- fallback of another type
useFeatureValue('limit', 'ten');
// @ts-expect-error -- no value of this flag
useFeature('theme', 'blue');
// @ts-expect-error -- no fallback
useFeatureValue('limit');
// @ts-expect-error -- unknown option
useFeatureIsOn('banner', { suspense: true });
// @ts-expect-error -- no variations
useExperiment({ key: 'price' });

export const refused = [
  // @ts-expect-error -- no client
  <FlagProvider />,
  // @ts-expect-error -- neither a client nor a snapshot
  <FlagProvider bootstrap={null} />,
  // @ts-expect-error -- no such plan
  <FlagProvider client={client} context={{ id: 'u1', plan: 'gold' }} />,
  // @ts-expect-error -- no snapshot
  <FlagProvider client={client} bootstrap={{ banner: true }} />,
  // @ts-expect-error -- unknown key
  <FlagExposure snapshot={request.dehydrate(['baner'])} />,
  // @ts-expect-error -- unknown key
  <FeatureFlag flag="baner" />,
  // @ts-expect-error -- no value of this flag
  <FeatureFlag flag="theme" value="blue" />,
  // @ts-expect-error -- another flag's value
  <FeatureFlag flag="theme" value={5} />,
  // @ts-expect-error -- a function of another type
  <FeatureFlag flag="limit">{(limit: string) => limit}</FeatureFlag>,
];

// The user, as an app's own state has it.
declare const user: { id: string; plan: 'pro' } | null | undefined;
void (<FlagProvider client={client} context={Math.random() ? 'pending' : user} suspend />);
void client.setContext(Promise.resolve(user));
// @ts-expect-error -- no other word stands for a user
void (<FlagProvider client={client} context="loading" />);

const loader = requireFlag(client, 'theme', { value: 'dark', redirect: '/plans', updateOnConfigurationChanged: false });
connectRouter(client, createBrowserRouter([{ path: '/reports', loader }]));
const rootRoute = createRootRoute();
const reports = createRoute({ getParentRoute: () => rootRoute, path: '/reports', beforeLoad: loader, loader });
connectRouter(client, createRouter({ routeTree: rootRoute.addChildren([reports]) }));
// @ts-expect-error -- no such flag
requireFlag(client, 'baner');
