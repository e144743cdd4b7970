import { NgComponentOutlet } from '@angular/common';
import {
  ChangeDetectionStrategy,
  computed,
  Directive,
  ElementRef,
  inject,
  signal,
  ViewContainerRef,
  type Signal,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  FlagsModule,
  injectExperiment,
  injectFeature,
  injectFeatureValue,
  injectFlagStatus,
  provideFlags,
} from 'halyard-flags/angular';
import { describeBehaviours, type Adapter, type Part } from '../../../../test-support/behaviours';
import { act, component, render, settle } from '../setup';

const changeDetection = ChangeDetectionStrategy.OnPush;
const copy = (value) => value && JSON.parse(JSON.stringify(value));

function injectPart({ kind, fallback, options, experiment }: Part, key: Signal<string>, round: Signal<number>) {
  const anew = (value) => () => (round(), copy(value));
  if (kind === 'status') return injectFlagStatus();
  if (kind === 'experiment') return injectExperiment(anew(experiment), options);
  if (kind === 'value') return injectFeatureValue(key, anew(fallback), options);
  const feature = injectFeature(key, anew(fallback), options);
  return kind === 'isOn' ? computed(() => feature().on) : feature;
}

function reader(part: Part, key: Signal<string>, round: Signal<number>) {
  let rendered;
  let first = true;
  // Development mode runs each template a second time, to check it. Hooks run only in the render itself.
  const probe = Directive({ selector: '[probe]' })(
    class {
      ngAfterViewChecked() {
        part.report(rendered);
        if (first) part.beforeSubscription?.();
        first = false;
      }
    },
  );
  return component(
    { selector: 'test-part', changeDetection, imports: [probe], template: '<span probe>{{ text() }}</span>' },
    class {
      read = injectPart(part, key, round);
      text() {
        round();
        return JSON.stringify((rendered = this.read()));
      }
    },
  );
}

function gate(part: Part, key: Signal<string>, round: Signal<number>) {
  const type = part.value === undefined ? 'boolean' : typeof part.value;
  const probe = Directive({ selector: '[branch]' })(
    class {
      constructor() {
        part.report(inject(ElementRef).nativeElement.getAttribute('branch'));
      }
    },
  );
  const branch = (name) => `<ng-template #${name}><span branch="${name}">${name}</span></ng-template>`;
  const template = `
    <span branch="content" *${type}FeatureFlag="key(); default: part.fallback; value: value(); else: fallback;
      initializing: part.initializing ? initializing : null; reconciling: part.reconciling ? reconciling : null;
      updateOnConfigurationChanged: part.options?.updateOnConfigurationChanged;
      updateOnContextChanged: part.options?.updateOnContextChanged">content</span>
    ${['fallback', 'initializing', 'reconciling'].map(branch).join('')}`;
  return component(
    { selector: 'test-part', changeDetection, imports: [FlagsModule, probe], template },
    class {
      part = part;
      key = key;
      value = computed(() => (round(), copy(part.value)));
    },
  );
}

const adapter: Adapter = {
  remedy: /provideFlags/,
  act,

  async mount(client, parts) {
    TestBed.resetTestingModule().configureTestingModule({ providers: client ? [provideFlags({ client })] : [] });
    const round = signal(0);
    const keys = parts.map(({ key = '' }) => signal(key));
    const types = parts.map((part, index) => (part.kind === 'gate' ? gate : reader)(part, keys[index], round));
    const { element } = await render(
      `@for (type of types; track type) { <ng-container *ngComponentOutlet="type" /> }`,
      () => ({ types }),
      { imports: [NgComponentOutlet] },
    );
    return {
      texts: () => [...element.querySelectorAll('test-part')].map((part) => part.textContent),
      setKey: (index, key) => act(() => keys[index].set(key)),
      rerender: () => act(() => round.update((count) => count + 1)),
      unmount: async () => void TestBed.resetTestingModule(),
    };
  },

  // Angular's discarded render is a view that is checked, and destroyed before the app has finished rendering.
  async discard(client, part) {
    TestBed.resetTestingModule().configureTestingModule({ providers: [provideFlags({ client })] });
    const { fixture } = await render('', () => ({ container: inject(ViewContainerRef) }));
    const view = fixture.componentInstance.container.createComponent(reader(part, signal(part.key), signal(0)));
    view.changeDetectorRef.detectChanges();
    view.destroy();
    await settle();
    return () => TestBed.resetTestingModule();
  },
};

describeBehaviours(adapter);
