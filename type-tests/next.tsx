import { localFlags } from 'halyard-flags';
import { createFlags } from 'halyard-flags/next';
import { createProvider } from 'halyard-flags/next-client';
import { expectType } from './register';

const backend = localFlags({});
const Provider = createProvider({ backend: async () => ({ backend }) });
const { getFlags, FeatureFlag, precompute } = createFlags({
  backend,
  Provider,
  context: ({ request, anonymousId }) => ({ id: request.cookies.get('user')?.value ?? anonymousId }),
});

// @ts-expect-error the context needs an id
createFlags({ backend, context: () => ({ plan: 'pro' }) });
// @ts-expect-error the module must export `backend`
createProvider({ backend: async () => ({ default: backend }) });

void getFlags().then((flags) => expectType<'light' | 'dark'>()(flags.getValue('theme', 'light')));

export const gates = [
  <FeatureFlag flag="layout">{({ columns }) => columns.toFixed()}</FeatureFlag>,
  // @ts-expect-error no such flag
  <FeatureFlag flag="baner" />,
  // @ts-expect-error no such value
  <FeatureFlag flag="theme" value="blue" />,
];

precompute({ keys: ['theme'], paths: ['/'], secret: undefined, values: { theme: ['light', 'dark'] } });
// @ts-expect-error no such flag
precompute({ keys: ['baner'], paths: ['/'], secret: undefined });
// @ts-expect-error no such value
precompute({ keys: ['theme'], paths: ['/'], secret: undefined, values: { theme: ['blue'] } });
