import { NgComponentOutlet } from '@angular/common';
import {
  ChangeDetectionStrategy,
  computed,
  Directive,
  ElementRef,
  inject,
  InjectionToken,
  Injector,
  makeStateKey,
  signal,
  TransferState,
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

// All readers share one component, as compiling a thousand would take many seconds.
const INPUTS = new InjectionToken<{ part: Part; key: Signal<string>; round: Signal<number> }>('inputs');
const injectorFor = (part: Part, key: Signal<string>, round: Signal<number>) =>
  Injector.create({ providers: [{ provide: INPUTS, useValue: { part, key, round } }] });

// Development mode runs each template a second time, to check it. Hooks run only in the render itself.
const Probe = Directive({ selector: '[probe]' })(
  class {
    reader = inject(Reader);
    first = true;
    ngAfterViewChecked() {
      const { inputs, rendered } = this.reader;
      inputs.part.report(rendered);
      if (this.first) inputs.part.beforeSubscription?.();
      this.first = false;
    }
  },
);

const Reader = component(
  { selector: 'test-part', changeDetection, imports: [Probe], template: '<span probe>{{ text() }}</span>' },
  class {
    inputs = inject(INPUTS);
    read = injectPart(this.inputs.part, this.inputs.key, this.inputs.round);
    rendered: unknown;
    text() {
      this.inputs.round();
      return JSON.stringify((this.rendered = this.read()));
    }
  },
);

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

  async mount(client, parts, snapshot, login) {
    const user = signal(login?.user);
    const state = new TransferState();
    if (snapshot) state.set(makeStateKey('halyard:snapshot'), snapshot);
    const providers = client
      ? [provideFlags({ client, context: login && user }), { provide: TransferState, useValue: state }]
      : [];
    TestBed.resetTestingModule().configureTestingModule({ providers });
    const visible = parts.map(({ hidden }) => signal(!hidden));
    const round = signal(0);
    const keys = parts.map(({ key = '' }) => signal(key));
    const outlets = parts.map((part, index) =>
      part.kind === 'gate'
        ? { type: gate(part, keys[index], round) }
        : { type: Reader, injector: injectorFor(part, keys[index], round) },
    );
    const outlet = '<ng-container *ngComponentOutlet="it.type; injector: it.injector" />';
    const { element } = await render(
      `@for (it of outlets; track it) {
        @if (visible[$index]()) {
          @if (parts[$index].unless; as flag) {
            <ng-container *booleanFeatureFlag="flag; else: fallback" /><ng-template #fallback>${outlet}</ng-template>
          } @else { ${outlet} }
        }
      }`,
      () => ({ outlets, parts, visible }),
      { imports: [NgComponentOutlet, FlagsModule] },
    );
    return {
      texts: () => [...element.querySelectorAll('test-part')].map((part) => part.textContent),
      setKey: (index, key) => act(() => keys[index].set(key)),
      setVisible: (index, shown) => visible[index].set(shown),
      setUser: user.set,
      rerender: () => act(() => round.update((count) => count + 1)),
      unmount: async () => void TestBed.resetTestingModule(),
    };
  },

  // Angular's discarded render is a view that is checked, and destroyed before the app has finished rendering.
  async discard(client, part) {
    TestBed.resetTestingModule().configureTestingModule({ providers: [provideFlags({ client })] });
    const { fixture } = await render('', () => ({ container: inject(ViewContainerRef) }));
    const injector = injectorFor(part, signal(part.key), signal(0));
    const view = fixture.componentInstance.container.createComponent(Reader, { injector });
    view.changeDetectorRef.detectChanges();
    view.destroy();
    await settle();
    return () => TestBed.resetTestingModule();
  },
};

describeBehaviours(adapter);
