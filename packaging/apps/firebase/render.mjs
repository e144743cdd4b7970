import { initializeApp } from 'firebase-admin/app';
import { getRemoteConfig } from 'firebase-admin/remote-config';
import { createClient } from 'halyard-flags';
import { firebaseServer } from 'halyard-flags/server-sdks';

// With a credential of its own the SDK looks for none, and with a template given it makes no request.
const credential = { getAccessToken: () => Promise.reject(new Error('No request is expected.')) };
const isPro = {
  customSignalOperator: 'STRING_EXACTLY_MATCHES',
  customSignalKey: 'plan',
  targetCustomSignalValues: ['pro'],
};
const everyone = { percentOperator: 'LESS_OR_EQUAL', microPercent: 100_000_000, seed: 's' };
const template = getRemoteConfig(initializeApp({ projectId: 'shop', credential })).initServerTemplate({
  template: {
    etag: '1',
    conditions: [
      { name: 'pro', condition: { customSignal: isPro } },
      { name: 'rollout', condition: { percent: everyone } },
    ],
    parameters: {
      rows: { defaultValue: { value: '10' }, conditionalValues: { pro: { value: '50' } } },
      banner: { defaultValue: { value: 'false' }, conditionalValues: { rollout: { value: 'true' } } },
    },
  },
});

const client = createClient({ backend: firebaseServer(template) });

async function render(plan) {
  const reader = client.forContext({ id: 'ann', plan });
  await reader.ready();
  const page = createClient({ bootstrap: reader.dehydrate() });
  return [page.getValue('rows', 0), page.isOn('banner')];
}

console.log(JSON.stringify([await render('pro'), await render('free')]));
