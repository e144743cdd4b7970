// A page that lets a test make clients.
import * as halyard from 'halyard-flags';
import { mountDevtools } from 'halyard-flags/devtools';
import { growthbook } from 'halyard-flags/growthbook';

// Browsers have a `cookieStore` of their own.
const { cookieStore: ourCookieStore, ...others } = halyard;

Object.assign(window, { ...others, ourCookieStore, growthbook, mountDevtools });
