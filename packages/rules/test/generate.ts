import { vocabulary } from '../src';

const { valueOperators } = vocabulary();

const ids = ['u1', 'u2', 'U1', '42', 42, 7.5, -3, 1e21, 'é', 'ñandú', '用户', '😀', '\ud83d', 'a||b', ' ', '0'];
const versions = ['1.2.3', 'v1.2.3', '1.10.0', '1.2.3-rc.1', '1.2.3-rc.10+b\n5', '1.2', '123456.0.0', 'v', '+1', 'vv1'];
const texts = ['', 'a', 'A', 'b', 'ab', '8', '10', 'true', 'null', 'İ', 'ß', 'a/b', ...versions, ...ids];
const numbers = [0, 1, 2, 8, 10, -1, 0.5, 1.2];
const patterns = ['^a', 'B$', '.', '^\\d+$', 'a/b', '[/]', '(', '\\', '[', '', '^null$', '\\p{L}', '😀'];
const types = ['string', 'number', 'boolean', 'array', 'object', 'null', 'undefined', 'unknown'];
const attributeNames = ['id', 'device', 'company', 'a', 'b', 'list', 'nested'];
const paths = [
  ...attributeNames,
  'nested.a',
  'nested.b.a',
  'list.0',
  'list.length',
  'a.length',
  'constructor',
  '',
  '$x',
];
const groupIds = ['g0', 'g1', 'g2', 'g3', '7'];
const experimentKeys = ['e0', 'e1', 'e__2', 'é'];
const urls = [
  '',
  'https://shop.example.com/cart/?e0=1&f1=0#top',
  'http://example.com/a/b?e1=2x&e1=0&e0&plan=pro',
  'https://EXAMPLE.com:8080/cart#x?e0=1',
  '/a?é=1&e0=-1&e1=9?f0=1',
  'example.com',
  'http://[',
];
const urlPatterns = [
  ...['*', '/cart', 'cart/', '*.example.com/*', 'example.com/a/*', 'https://*/cart#top', '/a/b?plan=p*', '?e0='],
  ...['/', '^/a', 'cart/?$', '(', 'http://[', 'example.com:8080/cart', '/a.b', '/(a)/b', 'example\\.com', '#*', 5],
];

export const flagKeys = ['f0', 'f1', 'f2', 'f3', 'f4', 'fé'];

/** Makes random flags and users from a seed: few names, so that they meet often, and many odd values. */
export function createGenerator(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  function random() {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  }
  const chance = (share) => random() < share;
  const pick = (list) => list[Math.floor(random() * list.length)];
  const oneOf = (...makers) => pick(makers)();
  const many = (least, most, make) =>
    Array.from({ length: least + Math.floor(random() * (most - least + 1)) }, (_, index) => make(index));
  /** An object that has each field with the given chance. */
  const some = (fields) =>
    Object.fromEntries(
      Object.entries(fields).flatMap(([name, [share, make]]) => (chance(share) ? [[name, make()]] : [])),
    );
  const mapOf = (names, share, make) => some(Object.fromEntries(names.map((name) => [name, [share, make]])));

  const scalar = () => pick(pick([texts, texts, numbers, ['a', 'b', 1], [true, false, null]]));
  const json = (depth = 2) =>
    depth && chance(0.3)
      ? oneOf(
          () => many(0, 3, () => json(depth - 1)),
          () => mapOf(['a', 'b'], 0.6, () => json(depth - 1)),
        )
      : scalar();
  const list = () => many(0, chance(0.2) ? 40 : 4, () => json(chance(0.9) ? 0 : 1));

  function operand(operator, depth) {
    // GrowthBook caches patterns by their text, so there `8` works only once any instance has used `'8'`.
    if (/^\$regex/.test(operator)) return pick(chance(0.1) ? [77, { a: 1 }, ...texts.map(String)] : patterns);
    if (chance(0.1)) return json();
    if (/^\$n?ini?$/.test(operator)) return list();
    if (/Group$/.test(operator)) return pick([...groupIds, 7, ['g0'], 'missing']);
    if (/^\$v/.test(operator)) return pick([...versions, 1, 1.2]);
    if (/^\$all/.test(operator)) return many(0, 2, () => valueCondition(depth - 1));
    if (operator === '$type') return pick(types);
    if (operator === '$elemMatch' && chance(0.4)) return condition(depth - 1);
    return ['$not', '$size', '$elemMatch'].includes(operator) ? valueCondition(depth - 1) : scalar();
  }

  function valueCondition(depth) {
    if (depth < 0 || chance(0.25)) return json();
    const names = many(chance(0.05) ? 0 : 1, chance(0.8) ? 1 : 2, () =>
      pick(
        pick([valueOperators, valueOperators, valueOperators, ['$not', '$elemMatch', '$new', '$or', '$savedGroup']]),
      ),
    );
    return Object.fromEntries(names.map((name) => [name, operand(name, depth)]));
  }

  function entry(depth, names) {
    if (depth <= 0 || chance(0.6)) return [pick(names), valueCondition(depth)];
    const name = pick(['$and', '$or', '$nor', '$not', '$not', '$savedGroup']);
    if (chance(0.1)) return [name, json()];
    const inner = () => (chance(0.05) ? json() : condition(depth - 1, names));
    if (name === '$not') return [name, inner()];
    if (name !== '$savedGroup') return [name, many(0, 3, inner)];
    return [name, { id: pick([...groupIds, 7]), ...some({ attributeKey: [0.3, () => pick([...paths, null, 1])] }) }];
  }

  const condition = (depth = 3, names = paths) =>
    Object.fromEntries(many(chance(0.05) ? 0 : 1, chance(0.75) ? 1 : 2, () => entry(depth, names)));

  const attribute = () => pick(['id', 'id', 'device', 'company', 'a', 'nested.a', '', 'constructor']);
  const share = () => pick([0, 0.2, 0.5, 0.5, 0.9, 1, 1, 1.5, -1, null, '0.5']);
  const range = () => pick([[0, 0.5], [0.5, 1], [0, 1], [0.2, 0.9], [0.7, 0.3], [0], ['0', '0.6']]);
  const hashSeed = () => pick(['s', 'seed', 'sé😀', '', 5]);
  const hashVersion = () => pick([1, 1, 2, 2, 2, 0, 3, '2', null]);
  const weights = () =>
    pick([
      [0.5, 0.5],
      [0.1, 0.9],
      [0.34, 0.33, 0.33],
      [0.5, 0.495],
      [0.4, 0.1],
      [1.5, -0.5],
      [1],
      [],
      ['0.5', 0.5],
      [null, 1],
      null,
    ]);

  const parent = () => ({
    id: pick([...flagKeys, 'missing']),
    ...some({
      condition: [
        0.9,
        () =>
          oneOf(
            () => ({ value: { $exists: true } }),
            () => ({ value: scalar() }),
            () => condition(2, ['value', 'value.a']),
          ),
      ],
      gate: [0.4, () => chance(0.9)],
    }),
  });
  const filter = () => ({
    ranges: many(0, 3, range),
    ...some({ seed: [0.95, hashSeed], attribute: [0.4, attribute], hashVersion: [0.4, hashVersion] }),
  });
  const targeting = () =>
    some({
      condition: [0.45, condition],
      parentConditions: [0.2, () => many(0, 2, parent)],
      filters: [0.1, () => many(0, 2, filter)],
      coverage: [0.3, share],
      seed: [0.4, hashSeed],
      hashAttribute: [0.4, attribute],
      fallbackAttribute: [0.4, attribute],
      hashVersion: [0.5, hashVersion],
      disableStickyBucketing: [0.15, () => chance(0.7)],
    });

  /** Without `meta` we keep assignments and GrowthBook does not, so under sticky bucketing there always is one. */
  function experiment(sticky) {
    const variations = many(chance(0.05) ? 1 : 2, 3, () => json());
    const variationMeta = (_, index) =>
      some({
        key: [0.9, () => pick([`${index}`, `${index}`, `k${index}`, ''])],
        name: [0.3, () => pick(['N', ''])],
        passthrough: [0.15, () => chance(0.8)],
      });
    return {
      variations,
      ...targeting(),
      ...some({
        meta: [sticky ? 1 : 0.6, () => variations.map(variationMeta)],
        weights: [0.4, weights],
        ranges: [0.1, () => many(0, 4, range)],
        namespace: [0.15, () => [pick(['n', 'né']), ...range()]],
        bucketVersion: [0.3, () => pick([0, 1, 2, null])],
        minBucketVersion: [0.2, () => pick([0, 1, 2, 3, null])],
        name: [0.2, () => pick(['Name', ''])],
        phase: [0.2, () => pick(['0', '1', ''])],
      }),
    };
  }

  const track = () => ({
    experiment: { key: pick(['t0', 't1']), variations: [0, 1] },
    result: { variationId: pick([0, 1]), hashAttribute: 'id', hashValue: 'remote' },
  });

  function rule(sticky) {
    const id = some({ id: [0.7, () => pick(['r0', 'r1', ''])] });
    if (chance(0.03)) return { ...id, ...targeting() };
    if (chance(0.55))
      return {
        ...id,
        ...targeting(),
        force: json(),
        ...some({ range: [0.15, range], tracks: [0.1, () => many(0, 2, track)] }),
      };
    const { variations, ...rest } = experiment(sticky);
    return {
      ...id,
      ...rest,
      ...some({ key: [0.8, () => pick(experimentKeys)] }),
      ...(chance(0.25)
        ? { contextualVariations: variations, contextualBanditRef: pick(['b0', 'b1', 'missing']) }
        : { variations }),
    };
  }

  const attributeKey = [0.9, () => pick([...paths, 1])];
  const group = () =>
    oneOf(
      list,
      () => ({ type: 'list', ...some({ attributeKey, values: [0.95, chance(0.9) ? list : json] }) }),
      () => ({ type: 'condition', condition: chance(0.9) ? condition() : json() }),
      () => ({ type: 'condition', condition: { $not: { $savedGroup: { id: pick(groupIds) } } } }),
      () => ({ type: pick(['remote', 'remote', 'new', undefined]), ...some({ attributeKey }) }),
      () => (chance(0.7) ? list() : pick(['text', 5, true, 0])),
    );
  const leaf = (leafId) =>
    chance(0.03)
      ? null
      : { leafId, ...some({ condition: [0.8, chance(0.9) ? condition : json], weights: [0.95, weights] }) };
  const bandit = () =>
    chance(0.05)
      ? pick([null, 0, 'text'])
      : some({ banditVersion: [0.7, () => pick([0, 7])], contexts: [0.9, () => many(0, 3, leaf)] });

  return {
    chance,
    condition,
    list,
    payload: (sticky) => ({
      features: mapOf(flagKeys, 0.95, () =>
        some({ defaultValue: [0.9, json], rules: [0.9, () => many(0, 4, () => rule(sticky))] }),
      ),
      savedGroups: mapOf(groupIds, 0.85, group),
      contextualBandits: mapOf(['b0', 'b1'], 0.9, bandit),
    }),
    inline: (sticky) => ({
      key: pick(experimentKeys),
      ...experiment(sticky),
      ...some({
        active: [0.15, () => chance(0.5)],
        force: [0.1, () => pick([0, 1, 5, -1, undefined])],
        status: [0.1, () => pick(['draft', 'running', 'stopped'])],
        include: [0.05, () => pick([() => true, () => false])],
        groups: [0.02, () => pick([[], ['beta']])],
        url: [0.05, () => pick([/^\/cart/, /example/, /^\/a/, /^example/])],
        urlPatterns: [
          0.3,
          () =>
            many(0, 2, () => ({
              type: pick(['simple', 'simple', 'regex', 'new']),
              pattern: pick(urlPatterns),
              ...some({ include: [0.5, () => chance(0.5)] }),
            })),
        ],
      }),
    }),
    user: () =>
      some({
        id: [0.85, () => (chance(0.85) ? pick(ids) : pick([0, '', true, null, NaN, Infinity, ['u1'], { a: 1 }]))],
        device: [0.7, () => pick(ids)],
        company: [0.5, () => pick(ids)],
        a: [0.9, () => (chance(0.95) ? json() : pick([undefined, NaN, -0, new Date(0)]))],
        b: [0.8, json],
        list: [0.9, () => many(0, 4, () => json())],
        nested: [0.8, () => mapOf(['a', 'b'], 0.8, json)],
        __gb_remoteGroupIds: [0.4, () => (chance(0.9) ? many(0, 4, () => pick(groupIds)) : 'g0')],
      }),
    settings: () =>
      some({
        enabled: [0.05, () => chance(0.3)],
        qaMode: [0.05, () => chance(0.7)],
        url: [0.5, () => pick(urls)],
        forcedVariations: [0.1, () => mapOf([...experimentKeys, 'f0'], 0.4, () => pick([0, 1, 2, 9, -1]))],
      }),
    overrides: () => (chance(0.2) ? mapOf(flagKeys, 0.3, json) : {}),
    /** Sticky documents for this user, by `attribute||value`. */
    documents(user) {
      const names = [...experimentKeys, 'f0', 'f1'].flatMap((key) => [0, 1, 2].map((version) => `${key}__${version}`));
      const documents = ['id', 'device', 'company']
        .filter((name) => ids.includes(user[name]) && chance(0.7))
        .map((name) => ({
          attributeName: name,
          attributeValue: `${user[name]}`,
          assignments: mapOf(names, 0.25, () => pick(['0', '1', '2', 'k0', 'k1', 'gone', ''])),
        }));
      return Object.fromEntries(documents.map((found) => [`${found.attributeName}||${found.attributeValue}`, found]));
    },
  };
}
