import { Component, inject, input } from '@angular/core';
import { ActivatedRoute, type Routes } from '@angular/router';
import { FlagsModule, injectFeatureValue, injectFlagClient } from 'halyard-flags/angular';
import { canMatchFlag } from 'halyard-flags/angular-router';
import { EXPERIMENTS } from '../shared/keys';

@Component({ selector: 'app-page', template: '<h1>{{ title }}</h1>' })
class Page {
  title = inject(ActivatedRoute).snapshot.data['title'];
}

@Component({
  selector: 'app-form',
  imports: [FlagsModule],
  template: `
    <main *booleanFeatureFlag="'editor'; updateOnConfigurationChanged: false">
      <h1>Form</h1>
      <input aria-label="Draft" />
    </main>
  `,
})
class Form {}

@Component({ selector: 'app-value', template: '<p [id]="flag()">{{ value() }}</p>' })
class Value {
  flag = input.required<string>();
  value = injectFeatureValue(this.flag, 'loading');
}

@Component({
  selector: 'app-experiments',
  imports: [Value],
  template: `
    <h1>Experiments</h1>
    @for (flag of flags; track flag) {
      <app-value [flag]="flag" />
    }
  `,
})
class Experiments {
  flags = EXPERIMENTS;
}

async function loadOffer() {
  const client = injectFlagClient();
  await client.ready();
  return client.getValue('offer', 'loading');
}

export const routes: Routes = [
  { path: '', component: Page, data: { title: 'Home' } },
  { path: 'about', component: Page, data: { title: 'About' } },
  {
    path: 'reports',
    component: Page,
    data: { title: 'Reports' },
    canMatch: [canMatchFlag('reports', { redirect: '/' })],
  },
  {
    path: 'form',
    component: Form,
    canMatch: [canMatchFlag('editor', { redirect: '/', updateOnConfigurationChanged: false })],
  },
  { path: 'experiments', component: Experiments },
  { path: 'loaded', component: Page, resolve: { title: loadOffer } },
];
