const { createClient, localFlags } = require('halyard-flags');

console.log(createClient({ backend: localFlags({ greeting: 'ahoy' }) }).getValue('greeting', 'none'));
