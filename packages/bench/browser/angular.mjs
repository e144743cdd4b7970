// Templates are compiled in the page, before any timing. The app is zoneless, and its readers are OnPush.
import '@angular/compiler';
import { ChangeDetectionStrategy, Component, importProvidersFrom, signal } from '@angular/core';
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

function mount({ template, imports = [], providers = [], cells }) {
  const changeDetection = ChangeDetectionStrategy.OnPush;
  const Reader = Component({ selector: 'p', inputs: ['flag', 'fallback'], template, imports, changeDetection })(
    class {
      show = show;
      cells = cells;
    },
  );
  const App = Component({
    selector: '#app',
    template: '@for (reader of readers; track $index) { <p [flag]="reader.flag" [fallback]="reader.fallback"></p> }',
    imports: [Reader],
    changeDetection,
  })(
    class {
      readers = readers;
    },
  );
  return bootstrapApplication(App, { providers });
}

export const round = stage({
  async Halyard() {
    const source = halyardSource();
    const providers = [halyard.provideFlags({ client: source.client })];
    await mount({ template: GATES, imports: directivesOf(halyard), providers });
    return source;
  },
  async OpenFeature() {
    const source = await openFeatureSource();
    const providers = [importProvidersFrom(openFeature.OpenFeatureModule.forRoot({ provider: source.provider }))];
    await mount({ template: GATES, imports: directivesOf(openFeature), providers });
    return source;
  },
  async alone() {
    const source = bareSource(signal, (cell, value) => cell.set(value));
    await mount({ template: '<span>{{ show(cells[flag]()) }}</span>', cells: source.cells });
    return source;
  },
});
