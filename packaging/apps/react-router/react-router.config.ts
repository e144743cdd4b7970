import type { Config } from '@react-router/dev/config';

export default { prerender: ['/about'], future: { v8_middleware: true } } satisfies Config;
