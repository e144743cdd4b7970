import { OFREPWebProvider } from '@openfeature/ofrep-web-provider';
import { OpenFeature } from '@openfeature/web-sdk';
import { createClient } from 'halyard-flags';
import { ofrep } from 'halyard-flags/ofrep';

// Our client and OpenFeature's own provider, side by side on one service.
const url = new URLSearchParams(location.search).get('url')!;
const context = { targetingKey: 'ann' };
const ours = createClient({ backend: ofrep({ url }), context });
OpenFeature.setProvider(new OFREPWebProvider({ baseUrl: url }), context);
const themes = () => [ours.getValue('theme', ''), OpenFeature.getClient().getStringValue('theme', '')];
Object.assign(window, { themes });
