// One site in two releases: on GrowthBook's SDK and its plugins, and on Halyard.
import { GrowthBook } from '@growthbook/growthbook';
import {
  autoAttributesPlugin,
  growthbookTrackingPlugin,
  thirdPartyTrackingPlugin,
} from '@growthbook/growthbook/plugins';
import { createClient, localFlags } from 'halyard-flags';
import * as integrations from 'halyard-flags/integrations';

const meta = [{ key: 'control' }, { key: 'wide' }];
const payload = {
  features: {
    banner: { defaultValue: true },
    sale: { defaultValue: false, rules: [{ id: 'r1', condition: { path: '/sale' }, force: true }] },
    layout: { defaultValue: 'grid', rules: [{ id: 'r2', key: 'layout test', variations: ['grid', 'list'], meta }] },
  },
};
const KEYS = ['banner', 'sale', 'layout', 'missing', 'banner'];
const user = { user_id: 'ann', plan: 'pro' };

/** Stands in for the three snippets, and gives what they hear. */
function listenAsSnippets() {
  const heard = {
    segment: [] as unknown[],
    gtag: [] as unknown[],
    dataLayer: [
      { tier: 'gold', 'gtm.start': 1, cart: {} },
      { event: 'view', step: 2 },
    ],
  };
  Object.assign(window, {
    analytics: { track: (...call) => heard.segment.push(call) },
    gtag: (...call) => heard.gtag.push(call),
    dataLayer: heard.dataLayer,
    gbEvents: ['Opened', { eventName: 'Searched', properties: { text: 'rope' } }],
  });
  return heard;
}

function growthbook(ingestorHost: string) {
  const heard = listenAsSnippets();
  const plugins = [autoAttributesPlugin(), growthbookTrackingPlugin({ ingestorHost }), thirdPartyTrackingPlugin()];
  // With a payload the SDK asks for no flags.
  const sdk = new GrowthBook({ apiHost: ingestorHost, clientKey: 'key', attributes: user, plugins }).initSync({
    payload,
  });
  for (const key of KEYS) sdk.evalFeature(key);
  void sdk.logEvent('Bought', { value: 5 });
  return JSON.stringify({ attributes: sdk.getAttributes(), heard });
}

function halyard(ingestorHost: string, options?: integrations.AutoAttributesOptions) {
  const heard = listenAsSnippets();
  const page = integrations.autoAttributes(options);
  const warehouse = integrations.growthbookWarehouse({ ingestorHost, clientKey: 'key', consent: true });
  const client = createClient({
    backend: localFlags(payload),
    context: { ...page.read(), ...user },
    hooks: [warehouse.hook],
  });
  Object.assign(window, { client, page, unfollow: page.follow(client) });
  warehouse.follow(client);
  for (const send of [integrations.toSegment, integrations.toGoogleAnalytics, integrations.toTagManager])
    client.on('exposure', send());
  for (const key of KEYS) client.getFeature(key);
  client.track('Bought', { value: 5 });
  return JSON.stringify({ attributes: client.context, heard });
}

Object.assign(window, { growthbook, halyard });
