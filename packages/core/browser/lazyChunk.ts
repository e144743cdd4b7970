import { localFlags } from 'halyard-flags';

export const backend = localFlags({ cta: { rules: [{ key: 'trial', variations: ['a', 'b'], weights: [1, 0] }] } });
