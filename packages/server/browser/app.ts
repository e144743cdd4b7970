// A page with a server's flags in it, or else an app of its own whose query says what it opts in to.
import { createClient, localFlags } from 'halyard-flags';
import { acceptLinks, pageClient } from 'halyard-flags/browser';
import { mountDevtools } from 'halyard-flags/devtools';
import { FLAGS } from './flags';

const query = new URLSearchParams(location.search);
const options = { backend: localFlags(FLAGS) };
const served = document.getElementById('flags');
const page = served && JSON.parse(served.textContent);
const client = page ? pageClient(options, page) : createClient({ ...options, overrides: !query.has('locked') });
client.start();
if (query.has('accept')) acceptLinks(client);
if (query.has('panel')) mountDevtools(client, { open: true });

const render = () => (document.querySelector('output').textContent = client.getValue('label', ''));
client.subscribe('label', render);
render();
Object.assign(window, { acceptLinks, client, localFlags, options, pageClient, pageFlags: page });
