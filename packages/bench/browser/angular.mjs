// Templates are compiled in the page, before any timing. The app is zoneless, and its readers are OnPush.
import '@angular/compiler';
import { ChangeDetectionStrategy, Component, importProvidersFrom, inject, InjectionToken, signal } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import * as openFeature from '@openfeature/angular-sdk';
import * as halyard from 'halyard-flags/angular';
import { bareSource, halyardSource, openFeatureSource } from './sources.mjs';
import { readers, show, stage } from './stage.mjs';

const gate = (type, more = '') =>
  `@case ('${type}') { <span *${type}FeatureFlag="flag; default: fallback; ${more} let value">{{ show(value) }}</span> }`;

/** Halyard and OpenFeature take the same template. */
const GATES = `
  @switch (typeof fallback) {
    ${gate('boolean', 'else: off;')} ${gate('string')} ${gate('number')} ${gate('object')}
  }
  <ng-template #off><span>{{ show(false) }}</span></ng-template>`;

const directivesOf = (library) =>
  ['Boolean', 'String', 'Number', 'Object'].map((type) => library[`${type}FeatureFlagDirective`]);

const CELLS = new InjectionToken('cells');
let App;

function compile(template, imports) {
  const changeDetection = ChangeDetectionStrategy.OnPush;
  const Reader = Component({ selector: 'p', inputs: ['flag', 'fallback'], template, imports, changeDetection })(
    class {
      show = show;
      cells = inject(CELLS);
    },
  );
  return Component({
    selector: '#readers',
    template: '@for (reader of readers; track $index) { <p [flag]="reader.flag" [fallback]="reader.fallback"></p> }',
    imports: [Reader],
    changeDetection,
  })(
    class {
      readers = readers;
    },
  );
}

/** The page's first mounting compiles the templates, in a round that warms up. */
const mounting =
  ({ template, imports = [], providers = [], cells = null }) =>
  async () => {
    App ??= compile(template, imports);
    const app = await bootstrapApplication(App, { providers: [providers, { provide: CELLS, useValue: cells }] });
    return () => app.destroy();
  };

export const rounds = stage({
  Halyard() {
    const source = halyardSource();
    const providers = [halyard.provideFlags({ client: source.client })];
    return { ...source, mount: mounting({ template: GATES, imports: directivesOf(halyard), providers }) };
  },
  async OpenFeature() {
    const source = await openFeatureSource();
    const providers = [importProvidersFrom(openFeature.OpenFeatureModule.forRoot({ provider: source.provider }))];
    return { ...source, mount: mounting({ template: GATES, imports: directivesOf(openFeature), providers }) };
  },
  alone() {
    const source = bareSource(signal, (cell, value) => cell.set(value));
    return { ...source, mount: mounting({ template: '<span>{{ show(cells[flag]()) }}</span>', cells: source.cells }) };
  },
});
