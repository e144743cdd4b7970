import { createClient, localFlags } from 'halyard-flags';

describe('an update with flags that were changed in place is seen', () => {
  test.each([
    ['a payload', (features) => ({ features }), (flags) => flags],
    ['a copy of a payload', (features) => ({ features }), (flags) => ({ ...flags })],
    ['a bare map', (features) => features, (flags) => flags],
  ])('%s', (_name, wrap, again) => {
    const features: Record<string, unknown> = {
      a: { defaultValue: 1 },
      b: { defaultValue: 1 },
      c: { defaultValue: 1 },
    };
    const flags = wrap(features);
    const backend = localFlags(flags);
    const client = createClient({ backend });
    const read = () => ['a', 'b', 'c', 'd'].map((key) => client.getValue(key, 0));
    expect(read()).toEqual([1, 1, 1, 0]);
    const unchanged = client.getFeature('c');

    Object.assign(features.a, { defaultValue: 2 });
    delete features.b;
    features.d = { defaultValue: 4 };
    backend.update(again(flags));
    expect(read()).toEqual([2, 0, 1, 4]);
    expect(client.getFeature('c')).toBe(unchanged);

    backend.update({ a: 5 });
    expect(read()).toEqual([5, 0, 0, 0]);
  });
});
