import { createClient, localFlags } from 'halyard-flags';

console.log(createClient({ backend: localFlags({ greeting: 'ahoy' }) }).getValue('greeting', 'none'));
