import { murmur3 } from '../../src/flagd/murmur';
import { clientFor, constant, targeted } from './definitions';

async function select(targeting: unknown, context = {}, names?: string[]) {
  return (await clientFor({ flags: { flag: targeted(targeting, names) } }, context)).getValue('flag', 'fallback');
}

describe('fractional', () => {
  const halves = [
    ['low', 1],
    ['high', 1],
  ];
  const names = ['low', 'high'];

  test.each([
    ['', 0],
    ['a', 0x3c2569b2],
    ['abc', 0xb3dd93fa],
    ['test', 0xba6bd213],
    ['The quick brown fox jumps over the lazy dog', 0x2e4ff723],
    ['flagüser', 2989390641],
  ])('hashes the UTF-8 bytes of %j', (text, hash) => expect(murmur3(text)).toBe(hash));

  test('buckets a non-ASCII key as the daemon does, to the last bit', async () => {
    const total = 2 ** 31 - 1;
    const bucket = Number((BigInt(2989390641) * BigInt(total)) >> BigInt(32));
    const rule = {
      fractional: [
        ['below', bucket],
        ['exact', 1],
        ['above', total - bucket - 1],
      ],
    };
    expect(await select(rule, { targetingKey: 'üser' }, ['below', 'exact', 'above'])).toBe('exact');
  });

  test.each([
    ['the id where there is no targeting key', halves, { id: 'üser' }, 'high'],
    ['the targeting key where the first argument is null', [{ var: 'team' }, ...halves], { id: 'üser' }, 'high'],
    ['its first argument', [{ var: 'team' }, ...halves], { id: 'üser', team: 'a' }, 'low'],
    ['nothing without a key', halves, { targetingKey: '' }, 'default'],
    ['no number', [7, ...halves], { id: 'ann' }, 'default'],
    ['no fraction of a weight', [['low', 0.5]], { id: 'ann' }, 'default'],
    ['no total above 2^31 - 1', [...halves, ['low', 2 ** 31 - 2]], { id: 'ann' }, 'default'],
    ['no share that is not a list', ['ann', 'low'], {}, 'default'],
    ['a weight of null as 1', [['low', null]], { id: 'ann' }, 'low'],
    ['a negative weight as 0', [['low', -5], ['high']], { id: 'ann' }, 'high'],
  ])('takes %s', async (_, args, context, variant) => {
    expect(await select({ fractional: args }, context, names)).toBe(variant);
  });
});

describe('sem_ver', () => {
  test('orders versions as Semantic Versioning does', async () => {
    const ordered = [
      ...['2', '10', 'alpha', 'alpha.1', 'alpha.beta', 'beta.2', 'beta.11', 'rc.1'].map((pre) => `1.0.0-${pre}`),
      ...['1.0.0', '1.9', '1.10.0', 2, '9007199254740992', '9007199254740993'],
    ];
    const client = await clientFor({ flags: { flag: targeted({ sem_ver: [{ var: 'a' }, '<', { var: 'b' }] }) } });
    for (const [i, a] of ordered.entries()) {
      for (const [j, b] of ordered.entries()) {
        expect([a, b, client.forContext({ a, b }).getValue('flag', '')]).toEqual([a, b, String(i < j)]);
      }
    }
  });

  test.each([
    ['V1.2', '=', '1.2.0+build', 'true'],
    ['1.2.0', '!=', '1.2.0', 'false'],
    ['1.2.0', '<=', '1.2.0', 'true'],
    ['1.2.0', '>=', '1.2.1', 'false'],
    ['1.2.1', '>', '1.2.0', 'true'],
    ['1.0.0', '^', '1.9.0', 'true'],
    ['1.2.0', '~', '1.2.9', 'true'],
    ['2.2.0', '~', '1.2.0', 'false'],
    ['01.2.0', '=', '1.2.0', 'default'],
    ['1.2.0-01', '<', '1.2.0', 'default'],
    ['1.2.0', '===', '1.2.0', 'default'],
  ])('%s %s %s gives %s', async (a, operator, b, variant) => {
    expect(await select({ sem_ver: [a, operator, b] })).toBe(variant);
  });
});

describe('JsonLogic', () => {
  const context = { id: 7, email: 'ann@example.com', teams: [{ name: 'web-a' }], since: new Date(0), empty: '' };

  test.each([
    [{ starts_with: [{ var: 'email' }, 'ann'] }, 'true'],
    [{ ends_with: [{ var: 'email' }, '.COM'] }, 'false'],
    [{ ends_with: [{ var: 'id' }, '7'] }, 'default'],
    [{ some: [{ var: 'teams' }, { starts_with: [{ var: 'name' }, 'web'] }] }, 'true'],
    [{ '==': [{ reduce: [[1, 2], { '+': [{ var: 'current' }, { var: 'accumulator' }] }, 0] }, 3] }, 'true'],
    [{ all: [[1, 2], { '>': [{ var: '' }, 0] }] }, 'true'],
    [{ '===': [{ var: 'targetingKey' }, '7'] }, 'true'],
    [{ '===': [{ var: '$flagd.flagKey' }, 'flag'] }, 'true'],
    [{ '<': [{ var: 'since' }, '1971'] }, 'true'],
    [{ var: ['teams.0.absent', true] }, 'true'],
    [{ '!!': { var: 'constructor' } }, 'false'],
    [{ '!!': { var: 'email.constructor.name' } }, 'false'],
    [{ '==': [{ cat: { missing: ['id', 'toString', 'empty'] } }, 'toString'] }, 'true'],
    [{ '!': { missing_some: [1, ['id', 'age']] } }, 'true'],
    [{ '!': { missing_some: [2, ['id', 'valueOf']] } }, 'false'],
  ])('%j gives %s', async (rule, variant) => expect(await select(rule, context)).toBe(variant));

  const user = { email: 'ann@a.com', name: '', roles: ['dev', 'qa'], none: {}, teams: [{ name: 'web', size: 3 }] };
  const endsWithItem = { ends_with: [{ var: 'email' }, { var: '' }] };

  // The right column is what the daemon's JsonLogic library gives.
  test.each([
    [{ some: [['@a.com'], endsWithItem] }, 'true'],
    [{ none: [['@a.com'], endsWithItem] }, 'false'],
    [{ '!!': [{ filter: [['@b.com', '@a.com'], endsWithItem] }] }, 'true'],
    [{ all: [['@a.com'], endsWithItem] }, 'false'],
    [{ some: [{ var: 'teams' }, { '==': [{ var: 'name' }, 'web'] }] }, 'false'],
    [{ some: [{ var: 'teams' }, { '==': [{ var: '.name' }, 'web'] }] }, 'true'],
    [{ some: [{ var: 'teams' }, { '>': [{ var: 'size' }, 2] }] }, 'true'],
    [{ some: [['qa'], { in: [{ var: '' }, { var: 'roles' }] }] }, 'true'],
    [{ none: [{ var: 'absent' }, { nope: [] }] }, 'true'],
    [{ '!': { missing: ['name'] } }, 'true'],
    [{ '!': { missing_some: [2, ['name', 'email']] } }, 'true'],
    [{ if: [{ var: 'none' }, true, false] }, 'false'],
    [{ or: [{}, false] }, 'false'],
    [{ contains_any: [{ var: 'roles' }, ['ops', 'qa']] }, 'true'],
    [{ contains_any: [{ var: 'absent' }, ['qa']] }, 'false'],
    [{ contains_all: [{ var: 'roles' }, ['ops', 'qa']] }, 'false'],
    [{ contains_all: [{ var: 'roles' }, []] }, 'true'],
    [{ contains_none: [{ var: 'roles' }, ['ops']] }, 'true'],
    [{ in: [3, ['1', '3']] }, 'true'],
    [{ in: [3, [[1, 5]]] }, 'true'],
    [{ in: ['a', { var: 'absent' }] }, 'false'],
    [{ in: [{ var: 'absent' }, 'text'] }, 'fallback'],
    [{ '==': [['a'], 'a'] }, 'false'],
    [{ '==': [' 1', 1] }, 'false'],
    [{ '<=': [{ var: 'absent' }, 0] }, 'false'],
    [{ '>': [3, 2, 2] }, 'false'],
    [{ '==': [{ abs: -2 }, { '-': [5, 2, 1] }] }, 'true'],
    [{ '==': [{ '*': [{ '/': [12, 2, 3] }, { '%': [7, 4] }, { max: [1, '2'] }, { min: [1, 5] }] }, 12] }, 'true'],
    [{ '/': [1, 0] }, 'fallback'],
    [{ '===': [{ cat: [' a', null, 1e21, ' '] }, 'a1000000000000000000000'] }, 'true'],
    [{ '===': [{ substr: ['é😀xy', 1, -1] }, '😀x'] }, 'true'],
    [{ in: [2, { map: [{ merge: [[0], 1] }, { '+': [{ var: '' }, 1] }] }] }, 'true'],
    [{ all: [{ map: [[{}], { set: [{ var: '' }, 'a', 1] }] }, { '!==': [{ var: 'a' }, '1'] }] }, 'true'],
    [{ log: true }, 'fallback'],
  ])('as on the daemon, %j gives %s', async (rule, variant) => expect(await select(rule, user)).toBe(variant));

  test('never takes an attribute for a rule', async () => {
    const context = { odd: { '==': [1, 1] } };
    expect(await select({ some: [[1], { '===': [{ var: 'odd' }, true] }] }, context)).toBe('false');
    expect(await select({ if: [true, { var: 'odd' }] }, context)).toBe('fallback');
  });
});

describe('a definition', () => {
  const deep = Array.from({ length: 70 }).reduce((rule) => ({ '!': rule }), true);
  const $evaluators = { yes: { '==': [1, 1] }, nested: { $ref: 'yes' }, deep };

  test.each([
    [7, 'must be of type object'],
    [{ ...constant(1), state: true }, 'state must be'],
    [{ ...constant(1), variants: [] }, 'variants must be'],
    [{ ...constant(1), defaultVariant: 'constructor' }, '"constructor" is not among'],
    [targeted({ begins_with: [] }), '"begins_with" is no operator'],
    [targeted({ $ref: 'toString' }), 'has no "toString"'],
    [targeted({ $ref: 'nested' }), 'within an evaluator'],
    [targeted({ $ref: 'deep' }), '64 levels'],
    [targeted(deep), '64 levels'],
  ])('that is malformed spoils only its flag (%#)', async (bad, cause) => {
    const client = await clientFor({ flags: { bad, good: targeted({ $ref: 'yes' }) }, $evaluators });
    expect(client.getFeature('bad')).toMatchObject({
      errorCode: 'PARSE_ERROR',
      errorMessage: expect.stringContaining(cause),
    });
    expect(client.getFeature('good')).toMatchObject({ value: 'true', variant: 'true', reason: 'TARGETING_MATCH' });
  });

  test.each([{ nope: [] }, { $ref: 'absent' }, { '+': [1, { var: 'absent' }] }])(
    'with %j spoils only the reads that reach it',
    async (faulty) => {
      const client = await clientFor({ flags: { flag: targeted({ if: [{ var: 'early' }, 'true', faulty] }) } });
      expect(client.forContext({ early: true }).getValue('flag', '')).toBe('true');
      expect(client.forContext({}).getFeature('flag', '').errorCode).toBe('PARSE_ERROR');
    },
  );

  test('is read as leniently as on the daemon', async () => {
    const flags = {
      stateless: { ...constant(1), state: undefined },
      lowerCase: { ...constant(2), state: 'disabled' },
      otherCase: { Variants: { a: 3 }, defaultvariant: 'a' },
      named: { ...targeted('b'), variants: { default: 0, b: 4 } },
      empty: null,
    };
    const client = await clientFor({ flags });
    const features = client.keys().map((key) => client.getFeature(key, 5));
    expect(features.map(({ value, errorCode }) => errorCode ?? value)).toEqual([1, 2, 3, 4, 5]);
  });

  test('whose rule selects no variant gives a GENERAL error', async () => {
    const client = await clientFor({ flags: { flag: targeted({ cat: ['gone'] }) } });
    expect(client.getFeature('flag', 'x')).toMatchObject({ value: 'x', errorCode: 'GENERAL' });
  });

  test('gives the fallback when disabled or without a default variant', async () => {
    const flags = { off: { ...constant(1), state: 'DISABLED' }, open: { ...constant(1), defaultVariant: null } };
    const client = await clientFor({ flags });
    expect(client.getFeature('off', 2)).toMatchObject({ value: 2, reason: 'DISABLED', errorCode: undefined });
    expect(client.getFeature('open', 2)).toMatchObject({ value: 2, reason: 'DEFAULT', errorCode: undefined });
  });

  test("may list its flags, whose metadata overrides the file's", async () => {
    const flags = [{ key: 'flag', ...constant(1), metadata: { owner: 'web' }, targeting: {} }];
    const client = await clientFor({ flags, metadata: { owner: 'all', flagSetId: 'shop' } });
    expect(client.getFeature('flag')).toMatchObject({
      reason: 'STATIC',
      flagMetadata: { owner: 'web', flagSetId: 'shop' },
    });
  });
});
