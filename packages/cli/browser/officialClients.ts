import { GrowthBook } from '@growthbook/growthbook';
import { OFREPWebProvider } from '@openfeature/ofrep-web-provider';
import { OpenFeature } from '@openfeature/web-sdk';

const url = new URLSearchParams(location.search).get('server');
const user = { id: 'u1', plan: 'pro' };
const exposures = [];

async function growthBook(clientKey, remoteEval) {
  const trackingCallback = ({ key }, { value }) => void exposures.push(`${key}: ${value}`);
  const sdk = new GrowthBook({ apiHost: url, clientKey, remoteEval, attributes: user, trackingCallback });
  await sdk.init({ streaming: true });
  return (key, fallback) => sdk.getFeatureValue(key, fallback);
}

async function ofrep() {
  await OpenFeature.setProviderAndWait(new OFREPWebProvider({ baseUrl: url }), {
    targetingKey: user.id,
    plan: user.plan,
  });
  const client = OpenFeature.getClient();
  return (key, fallback) =>
    typeof fallback === 'boolean' ? client.getBooleanValue(key, fallback) : client.getStringValue(key, fallback);
}

const clients = { local: () => growthBook('local', false), remote: () => growthBook('remote', true), ofrep };
const read = await clients[location.pathname.slice(1)]();
window.values = () => ({ title: read('title', ''), pro: read('pro', false), layout: read('layout', ''), exposures });
