import { TestBed } from '@angular/core/testing';
import * as theirs from '@openfeature/angular-sdk';
import { createTestClient } from 'halyard-flags/testing';
import { act, provide, render } from '../setup';

const { OpenFeature, InMemoryProvider } = theirs;
const directives = ['Boolean', 'String', 'Number', 'Object'].map((type) => theirs[`${type}FeatureFlagDirective`]);

const template = `
  <p *booleanFeatureFlag="'on'; default: true; else: other; let value">boolean {{ value }}</p>
  <p *numberFeatureFlag="'rate'; value: 10; default: 5; domain: 'unbound'; else: other">number</p>
  <p *stringFeatureFlag="'theme'; value: 'dark'; default: 'light'; else other; let details = evaluationDetails">
    string {{ details.flagKey }} {{ details.value }}</p>
  <p *objectFeatureFlag="'config'; value: { a: [1] }; default: {}; else: other">object</p>
  <p *stringFeatureFlag="'theme'; default: 'light'; let value;">always {{ value }}</p>
  <p *stringFeatureFlag="'theme'; default: 'light'; updateOnConfigurationChanged: false; let value">kept {{ value }}</p>
  <ng-template numberFeatureFlag="rate" [numberFeatureFlagDefault]="1" let-value>long form {{ value }}</ng-template>
  <ng-template #other let-value let-details="evaluationDetails">
    else {{ details.flagKey }} {{ json(value) }} {{ details.errorCode }}</ng-template>`;

const steps = [
  { on: true, rate: 10, theme: 'dark', config: { a: [1] } },
  { on: false, rate: 11, theme: 'blue', config: { a: [2] } },
  { on: 'yes', rate: '10', theme: 7, config: 1 },
];

/** The page's text after each step. */
async function textsOf(publish, metadata?) {
  const texts = [];
  const { text } = await render(template, () => ({ json: JSON.stringify }), metadata);
  for (const flags of steps) {
    await act(() => publish(flags));
    texts.push(text());
  }
  return texts;
}

const toVariants = (flags) =>
  Object.fromEntries(
    Object.entries(flags).map(([key, only]) => [key, { variants: { only }, defaultVariant: 'only', disabled: false }]),
  );

test("a template shows what it shows with OpenFeature's own directives", async () => {
  const provider = new InMemoryProvider(toVariants(steps[0]));
  await OpenFeature.setProviderAndWait(provider);
  const expected = await textsOf((flags) => provider.putConfiguration(toVariants(flags)), { imports: directives });
  TestBed.resetTestingModule();
  await OpenFeature.clearProviders();

  const client = createTestClient(steps[0]);
  provide({ client });
  expect(await textsOf(client.setFlags)).toEqual(expected);
  expect(new Set(expected).size).toBe(steps.length);
});
