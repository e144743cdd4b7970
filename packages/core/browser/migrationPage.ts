// One site in two releases: on GrowthBook's SDK, and on Halyard. Each gives one user's variation.
import { BrowserCookieStickyBucketService, GrowthBook, LocalStorageStickyBucketService } from '@growthbook/growthbook';
import { cookieStore, createClient, localFlags } from 'halyard-flags';
import jsCookie from 'js-cookie';

async function growthbook(store: string, payload, attributes) {
  const stickyBucketService =
    store === 'cookies' ? new BrowserCookieStickyBucketService({ jsCookie }) : new LocalStorageStickyBucketService();
  const sdk = new GrowthBook({ attributes, stickyBucketService });
  // With a payload and no client key, the SDK makes no request.
  await sdk.init({ payload });
  const { value, experimentResult } = sdk.evalFeature('checkout');
  return { value, sticky: experimentResult.stickyBucketUsed };
}

function halyard(store: string, payload, context) {
  const stickyBuckets = store === 'cookies' ? cookieStore() : true;
  const client = createClient({ backend: localFlags(payload), context, stickyBuckets });
  const { value, experimentResult } = client.getFeature('checkout');
  return { value, sticky: experimentResult.stickyBucketUsed };
}

Object.assign(window, { releases: { growthbook, halyard } });
