// A page that lets a test make clients.
import * as halyard from 'halyard-flags';
import { mountDevtools } from 'halyard-flags/devtools';
import { growthbook } from 'halyard-flags/growthbook';

Object.assign(window, { ...halyard, growthbook, mountDevtools });
