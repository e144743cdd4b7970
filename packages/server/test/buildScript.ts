// A build that prerenders three pages and closes nothing.
import { growthbook } from 'halyard-flags/growthbook';
import { createFlagServer } from 'halyard-flags/server';

const server = createFlagServer({ backend: growthbook({ apiHost: process.argv[2], clientKey: 'key' }), timeout: 2000 });
const statuses = [];
for (const path of ['a', 'b', 'c']) statuses.push((await server.prerender({ url: `http://build/${path}` })).status);
console.log(statuses.join(' '));
