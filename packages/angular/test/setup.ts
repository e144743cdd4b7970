import '@angular/compiler';
import {
  ApplicationRef,
  ChangeDetectionStrategy,
  Component,
  NgModule,
  provideZoneChangeDetection,
  provideZonelessChangeDetection,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { BrowserTestingModule, platformBrowserTesting } from '@angular/platform-browser/testing';
import { FlagsModule, provideFlags, type FlagsConfig } from 'halyard-flags/angular';

/** Sets TestBed up for this file. A file that wants zone.js imports it first. */
export function setUpTestBed() {
  const providers = ['Zone' in globalThis ? provideZoneChangeDetection() : provideZonelessChangeDetection()];
  const Detection = NgModule({ providers })(class {});
  TestBed.initTestEnvironment([BrowserTestingModule, Detection], platformBrowserTesting(), {
    errorOnUnknownElements: true,
    errorOnUnknownProperties: true,
  });
}

// Angular warns of components that are alike in all but their class.
let components = 0;

/** Compiles a class into a standalone component. */
export const component = <T extends new () => object>(metadata: Component, type: T): T =>
  Component({ host: { 'data-id': String(++components) }, ...metadata })(type);

/** Waits for whatever Angular has scheduled by itself. It starts no change detection. */
export async function settle() {
  await new Promise((resolve) => setTimeout(resolve));
  await TestBed.inject(ApplicationRef).whenStable();
}

/** Renders a template in an OnPush component, whose fields `setup` makes in its injection context. */
export async function render(template: string, setup: () => object = () => ({}), metadata: Component = {}) {
  const host = component(
    {
      selector: 'test-host',
      template,
      changeDetection: ChangeDetectionStrategy.OnPush,
      imports: [FlagsModule],
      ...metadata,
    },
    class {
      constructor() {
        Object.assign(this, setup());
      }
    },
  );
  const fixture = TestBed.createComponent(host);
  fixture.autoDetectChanges();
  await settle();
  const element: HTMLElement = fixture.nativeElement;
  return { fixture, element, text: () => element.textContent.replace(/\s+/g, ' ').trim() };
}

/** Gives the test's app its flags. */
export const provide = (config: FlagsConfig, ...providers) =>
  TestBed.configureTestingModule({ providers: [provideFlags(config), providers] });

/** Makes a change from outside Angular, as a backend does, and waits for what follows. */
export async function act(change: () => unknown) {
  await change();
  await settle();
}
