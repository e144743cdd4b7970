export const FLAGS = { label: 'Buy', banner: false };

/** `unit` has so many variations that two ids hardly ever get the same one. */
export const VISITOR_FLAGS = {
  plan: { defaultValue: 'free', rules: [{ condition: { id: 'ann' }, force: 'pro' }] },
  unit: { rules: [{ variations: Array.from({ length: 200 }, (_, index) => `v${index}`) }] },
  door: { rules: [{ variations: [true, true] }] },
};

export const consent = (request) => /consent=yes/.test(request.headers.get('cookie') ?? '');
