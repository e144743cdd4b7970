import { inject, signal } from '@angular/core';
import type { Routes } from '@angular/router';
import { createClient, type Feature, type Status } from 'halyard-flags';
import {
  FeatureFlagService,
  FlagsModule,
  injectExperiment,
  injectFeature,
  injectFeatureValue,
  injectFlagStatus,
  provideFlags,
} from 'halyard-flags/angular';
import { canMatchFlag } from 'halyard-flags/angular-router';
import type { Observable } from 'rxjs';
import { expectType } from './register';

const client = createClient();
provideFlags({ client: () => client.forContext({ id: 'u1' }), domains: { user: client }, context: { id: 'u1' } });
FlagsModule.forRoot({ client, context: () => Promise.resolve({ id: 'u1', plan: 'pro' as const }) });

expectType<'light' | 'dark'>()(injectFeatureValue('theme', 'light')());
expectType<number>()(injectFeatureValue(signal('limit' as const), signal(1))());
expectType<{ columns: number }>()(injectFeature('layout', () => ({ columns: 1 }))().value);
expectType<boolean | null>()(injectFeature('banner')().value);
expectType<number>()(injectExperiment({ key: 'price', variations: [10, 12] })().value);
expectType<Status>()(injectFlagStatus({ domain: 'user' })());

const service = inject(FeatureFlagService);
expectType<Observable<Feature<boolean>>>()(service.getBooleanDetails('banner', false));
expectType<Observable<Feature<'light' | 'dark'>>>()(service.getStringDetails('theme', 'light', 'user'));
expectType<Observable<Feature<number>>>()(service.getNumberDetails('limit', 1, undefined, {}));
expectType<Observable<Feature<{ columns: number }>>>()(service.getObjectDetails('layout', { columns: 1 }));
expectType<Observable<Feature<{ columns: number } | null>>>()(service.getObjectDetails('layout', null));

export const routes: Routes = [
  { path: 'a', canMatch: [canMatchFlag('banner'), canMatchFlag('theme', { value: 'dark', redirect: '/' })] },
];

// @ts-expect-error -- an attribute of another type
provideFlags({ client, context: { id: 1 } });
// @ts-expect-error -- unknown key
injectFeature('baner');
// @ts-expect-error -- fallback of another type
injectFeatureValue('limit', 'ten');
// @ts-expect-error -- a flag of another type
service.getBooleanDetails('theme', false);
// @ts-expect-error -- no value of this flag
service.getStringDetails('theme', 'blue');
// @ts-expect-error -- fallback of another shape
service.getObjectDetails('layout', { rows: 1 });
// @ts-expect-error -- no value of this flag
canMatchFlag('theme', { value: 'blue' });

declare const users: Observable<{ id: string } | null>;
provideFlags({ client: () => Promise.resolve(client), context: signal<{ id: string } | null | 'pending'>(null) });
provideFlags({ client, context: () => users });
inject(FeatureFlagService).getBooleanDetails('banner', false, undefined, { fresh: true });
