import { act, provide, render, setUpTestBed } from '../../angular/test/setup';
import { injectFeatureValue } from 'halyard-flags/angular';
import { walkthrough } from './walkthrough';

setUpTestBed();

const template = `<b *booleanFeatureFlag="'banner'; default: false; else: off; initializing: loading; reconciling: switching">on</b>
  <ng-template #off>off</ng-template><ng-template #loading>loading</ng-template>
  <ng-template #switching>switching</ng-template> {{ checkout() }}`;

walkthrough(async (client) => {
  provide({ client });
  const { text } = await render(template, () => ({ checkout: injectFeatureValue('checkout', 'none') }));
  return { text, act };
});
