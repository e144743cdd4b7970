import { NgTemplateOutlet } from '@angular/common';
import { ChangeDetectionStrategy, ChangeDetectorRef, inject, signal } from '@angular/core';
import { FlagsModule } from 'halyard-flags/angular';
import { local, remote, subscriptions, trial } from '../clients';
import { act, component, provide, render } from '../setup';

describe('a directive', () => {
  test("takes all of OpenFeature's inputs, and gives its context to all four templates", async () => {
    const { client, backend } = remote();
    provide({ client: local({ theme: 'main' }).client, domains: { user: client } });
    const other = (name) =>
      `<ng-template #${name} let-value let-details="evaluationDetails">
        <p>${name} {{ value }} {{ details.reason }}</p></ng-template>`;
    const { text, element } = await render(`
      <p *stringFeatureFlag="'theme'; value: 'dark'; default: 'light'; domain: 'user'; else: other;
        initializing: loading; reconciling: switching; updateOnContextChanged: true;
        updateOnConfigurationChanged: true; let value; let details = evaluationDetails">
        content {{ value }} {{ details.reason }}</p>
      ${['other', 'loading', 'switching'].map(other).join('')}`);
    const steps = [
      ['loading light ERROR', () => {}],
      ['content dark STATIC', () => backend.answer({ theme: 'dark' })],
      ['switching dark STATIC', () => void client.updateContext({ plan: 'pro' })],
      ['other blue STATIC', () => backend.answer({ theme: 'blue' })],
    ] as const;
    for (const [expected, change] of steps) {
      await act(change);
      expect([text(), element.childElementCount]).toEqual([expected, 1]);
    }
  });

  test.each([
    ['string', `'x'`, '', 'text'],
    ['number', '5', 0, 7],
    ['object', '{}', { a: 1 }, { a: 2 }],
  ])('for a %s without `value` always renders, and keeps its DOM', async (type, fallback, first, second) => {
    const { client, backend } = local({ a: first });
    provide({ client });
    const { text, element } = await render(
      `<p *${type}FeatureFlag="'a'; default: ${fallback}; let value">{{ json(value) }}</p>`,
      () => ({ json: JSON.stringify }),
    );
    const paragraph = element.querySelector('p');
    expect(text()).toBe(JSON.stringify(first));
    await act(() => backend.update({ a: second }));
    expect(text()).toBe(JSON.stringify(second));
    expect(element.querySelector('p')).toBe(paragraph);
  });

  test('for a boolean uses its default for an unknown flag, and is off without one', async () => {
    provide({ client: local({ off: false }).client });
    const { text } = await render(`
      <p *booleanFeatureFlag="'unknown'; default: true">default</p>
      <p *booleanFeatureFlag="'off'; default: true">off</p>
      <p *booleanFeatureFlag="'unknown'; else: other">none</p>
      <ng-template #other let-value>, {{ value }}</ng-template>`);
    expect(text()).toBe('default, false');
  });

  test('follows its inputs, and drops the old subscription', async () => {
    const [main, other] = [local({ a: 1 }), local({ a: 2 })];
    provide({ client: main.client, domains: { other: other.client } });
    const [value, domain, which] = [signal(1), signal(undefined), signal(true)];
    const { text } = await render(
      `<p *numberFeatureFlag="'a'; default: 0; value: value(); domain: domain(); else: which() ? one : two">yes</p>
      <ng-template #one>one</ng-template><ng-template #two>two</ng-template>`,
      () => ({ value, domain, which }),
    );
    expect(text()).toBe('yes');
    await act(() => value.set(2));
    expect(text()).toBe('one');
    await act(() => which.set(false));
    expect(text()).toBe('two');
    await act(() => domain.set('other'));
    expect(text()).toBe('yes');
    expect([subscriptions(main.client), subscriptions(other.client)]).toEqual([0, 1]);
  });

  test('that keeps a value keeps it when `value` changes, or when `default` is a new but equal object', async () => {
    const { client, backend } = local({ a: { n: 1 } });
    provide({ client });
    const n = signal(0);
    const { text } = await render(
      `<p *objectFeatureFlag="'a'; default: fallback(); value: { n: n() }; updateOnConfigurationChanged: false">yes</p>`,
      () => ({ n, fallback: () => ({ n: -1 }) }),
    );
    await act(() => backend.update({ a: { n: 2 } }));
    await act(() => n.set(1));
    expect(text()).toBe('yes');
  });

  test('takes a `null` option as its default', async () => {
    const { client, backend } = local({ a: false });
    provide({ client });
    const { text } = await render(
      `<p *booleanFeatureFlag="'a'; updateOnConfigurationChanged: null; domain: null; else: null">yes</p>`,
    );
    await act(() => backend.update({ a: true }));
    expect(text()).toBe('yes');
  });

  test('updates in a template that another OnPush component shows', async () => {
    const { client, backend } = local({ a: 'one' });
    provide({ client });
    const panel = component(
      {
        selector: 'test-panel',
        inputs: ['body'],
        changeDetection: ChangeDetectionStrategy.OnPush,
        imports: [NgTemplateOutlet],
        template: '<ng-container *ngTemplateOutlet="body" />',
      },
      class {},
    );
    const { text } = await render(
      `<ng-template #body><p *stringFeatureFlag="'a'; default: ''; let value">{{ value }}</p></ng-template>
      <test-panel [body]="body" />`,
      undefined,
      { imports: [FlagsModule, panel] },
    );
    await act(() => backend.update({ a: 'two' }));
    expect(text()).toBe('two');
  });

  test('does not lose a change that is made while its host is being checked', async () => {
    const { client } = local({ a: 'before' });
    provide({ client });
    const child = component(
      { selector: 'test-child', template: '' },
      class {
        ngOnInit() {
          client.override('a', 'after');
        }
      },
    );
    const show = signal(false);
    const { text } = await render(
      `<p *stringFeatureFlag="'a'; default: ''; let value">{{ value }}</p> @if (show()) { <test-child /> }`,
      () => ({ show }),
      { imports: [FlagsModule, child] },
    );
    await act(() => show.set(true));
    expect(text()).toBe('after');
  });

  test('in a detached view shows nothing new and fires no exposure, until it is attached', async () => {
    const { client, backend, exposures } = local({ cta: 'plain' });
    provide({ client });
    const { text, fixture } = await render(
      `<p *stringFeatureFlag="'cta'; default: ''; let value">{{ value }}</p>`,
      () => ({
        detector: inject(ChangeDetectorRef),
      }),
    );
    const { detector } = fixture.componentInstance;
    detector.detach();
    await act(() => backend.update({ cta: trial }));
    expect([text(), exposures]).toEqual(['plain', []]);
    await act(() => (detector.reattach(), detector.markForCheck()));
    expect([text(), exposures]).toEqual(['b', ['u1 b']]);
  });

  test('fires its exposure once the variation is in the DOM, also for a user who is shown nothing', async () => {
    const { client, backend, exposures } = local({});
    provide({ client });
    const { text } = await render(`<p *stringFeatureFlag="'cta'; default: 'a'; value: 'a'">control</p>`);
    const seen = [];
    client.on('exposure', () => seen.push(text()));
    await act(() => backend.update({ cta: trial }));
    expect([exposures, seen]).toEqual([['u1 b'], ['']]);
  });
});
