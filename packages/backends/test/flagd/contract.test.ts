import { flagd } from 'halyard-flags/flagd';
import { backendContract } from '../contract';
import { constant } from './definitions';

backendContract('flagd', {
  create: (url, options) => flagd({ url: `${url}/flags.json`, ...options }),
  answer: (flags) => ({
    body: { flags: Object.fromEntries(Object.entries(flags).map(([key, value]) => [key, constant(value)])) },
  }),
  malformed: [{ flags: 'none' }, { flags: [1, 2] }, { flags: {}, $evaluators: [] }, { flags: {}, metadata: 7 }, []],
});
