import { createClient } from 'halyard-flags';
import { growthbook } from 'halyard-flags/growthbook';
import { createPage } from './app';

const client = createClient({ backend: growthbook({ url: '/flags.json' }), context: { id: 'u1' }, timeout: 60_000 });
const exposures: unknown[] = [];
client.on('exposure', ({ result }) => exposures.push(result.value));

const late = new Promise((hydrateLate) => Object.assign(window, { exposures, hydrateLate }));
createPage(client, JSON.parse(document.getElementById('flags')!.textContent), late).mount('#app');
