import { vocabulary } from '../src';
import { holds } from './support';

const long = Array.from({ length: 50 }, (_, index) => `id-${index}`);

/** What a condition says about an attribute, the values that pass, and those that fail. `undefined` is "missing". */
const onValues = [
  ['pro', ['pro'], ['Pro', ['pro'], undefined]],
  [8, [8], ['8', 9]],
  [false, [false], [0, '', undefined]],
  [null, [null, undefined], [0, false]],
  [[1, 2], [[1, 2]], [[2, 1], 1]],
  [{ a: 1 }, [{ a: 1 }], [{ a: 1, b: 2 }]],
  [{}, [1, undefined], []],
  [{ $eq: 'a' }, ['a'], ['b', ['a']]],
  [{ $ne: 'a' }, ['b', undefined], ['a']],
  [{ $lt: 5 }, [4.9], [5, '4', undefined]],
  [{ $lte: 5 }, [5], [5.1]],
  [{ $gt: '2026-01-01' }, ['2026-03-01'], ['2026-01-01', 3000]],
  [{ $gte: 5, $lt: 7 }, [5, 6], [4, 7]],
  [{ $veq: '1.2.3' }, ['v1.2.3', '1.2.3+build'], ['1.2.3-rc.1', undefined]],
  [{ $vne: '1.2.3' }, ['1.2.4', undefined], ['v1.2.3']],
  [{ $vlt: '1.10.0' }, ['1.9.0', '1.10.0-beta'], ['1.10.0']],
  [{ $vlte: '1.10.0' }, ['1.10.0'], ['1.11.0']],
  [{ $vgt: '1.0.0-rc.2' }, ['1.0.0-rc.10', '1.0.0'], ['1.0.0-rc.2']],
  [{ $vgte: '2.0.0' }, ['2.0.0', '10.0.0'], ['1.99.0', 3]],
  [{ $in: ['a', 1] }, ['a', 1, ['x', 'a']], ['A', '1', [], undefined]],
  [{ $in: long }, ['id-49', [...Array(20).fill('x'), 'id-49']], ['id-50', Array(20).fill('x')]],
  [{ $in: 'a' }, [], ['a']],
  [{ $nin: ['a'] }, ['b', [], undefined], ['a', ['b', 'a']]],
  [{ $ini: ['Ab'] }, ['aB', ['AB']], ['a']],
  [{ $nini: ['Ab'] }, ['a'], ['aB']],
  [{ $inGroup: 'staff' }, ['u1', ['u2']], ['u3']],
  [{ $inGroup: 'companies' }, ['acme'], ['u1']],
  [{ $inGroup: 'missing' }, [], ['u1']],
  [{ $notInGroup: 'staff' }, ['u3'], ['u1']],
  [{ $notInGroup: 'missing' }, ['u1'], []],
  [{ $notInGroup: 'paying' }, [], ['u1']],
  [{ $notInGroup: 'broken' }, [], ['u1']],
  [{ $regex: '^\\d+$' }, ['12'], ['a1', 12]],
  [{ $regex: '(' }, [], ['(']],
  [{ $regexi: '^a/b' }, ['A/B'], ['b']],
  [{ $exists: true }, [0, '', false], [null, undefined]],
  [{ $exists: false }, [null, undefined], [0]],
  [{ $type: 'array' }, [[]], [{}, 'a']],
  [{ $type: 'null' }, [null, undefined], [{}]],
  [{ $not: { $gt: 5 } }, [5, 'text'], [6]],
  [{ $size: 2 }, [[1, 2]], [[1], 'ab']],
  [{ $size: { $gt: 0 } }, [[1]], [[]]],
  [{ $all: ['a', { $gt: 1 }] }, [[2, 'a']], [['a', 1], 'a']],
  [{ $alli: ['a', 'B'] }, [['b', 'A']], [['a']]],
  [{ $elemMatch: { $lt: 1 } }, [[5, 0]], [[5, null], 0]],
  [{ $elemMatch: { role: 'admin' } }, [[{ role: 'user' }, { role: 'admin' }]], [[{ role: 'user' }]]],
  [{ $elemMatch: { $or: [{ a: 1 }, { b: 1 }] } }, [[{ b: 1 }]], [[{ b: 2 }]]],
  [{ $later: 1 }, [], [1]],
  [{ $not: { $later: 1 } }, [], [1]],
];

/** The same for whole conditions. */
const onContexts = [
  [{}, [{}], []],
  [{ a: 1, b: 2 }, [{ a: 1, b: 2 }], [{ a: 1 }]],
  [{ 'a.b': 1 }, [{ a: { b: 1 } }], [{ 'a.b': 1 }, { a: 1 }]],
  [{ 'a.0': 'x' }, [{ a: ['x'] }], [{ a: 'x' }]],
  [{ $and: [{ a: 1 }, { b: 2 }] }, [{ a: 1, b: 2 }], [{ b: 2 }]],
  [{ $or: [{ a: 1 }, { b: 2 }] }, [{ a: 1 }, { b: 2 }], [{}]],
  [{ $or: [] }, [{}], []],
  [{ $nor: [{ a: 1 }, { b: 2 }] }, [{}], [{ b: 2 }]],
  [{ $not: { a: 1 } }, [{ a: 2 }], [{ a: 1 }]],
  [{ $or: [{ a: { $later: 1 } }, { b: 2 }] }, [{ b: 2 }], [{}]],
  [{ $nor: [{ a: { $later: 1 } }] }, [], [{}]],
  [{ $or: [{ a: 1 }, null] }, [{ a: 1 }], [{}]],
  [{ $savedGroup: { id: 'companies' } }, [{ company: 'acme' }], [{ client: 'acme' }]],
  [{ $savedGroup: { id: 'companies', attributeKey: 'client' } }, [{ client: 'acme' }], [{ company: 'acme' }]],
  [{ $savedGroup: { id: 'paying' } }, [{ plan: 'pro' }], [{ plan: 'free' }]],
  [{ $savedGroup: { id: 'remote' } }, [{ __gb_remoteGroupIds: ['remote'] }], [{ id: 'u1' }]],
  [{ $savedGroup: { id: 'staff' } }, [], [{ id: 'u1' }]],
  [{ $savedGroup: { id: 'circle' } }, [], [{}]],
  [{ $not: { $savedGroup: { id: 'missing' } } }, [{}], []],
  [{ $not: { $savedGroup: { id: 'future' } } }, [], [{}]],
];

const savedGroups = {
  staff: ['u1', 'u2'],
  companies: { type: 'list', attributeKey: 'company', values: ['acme'] },
  paying: { type: 'condition', condition: { plan: { $ne: 'free' } } },
  remote: { type: 'remote', attributeKey: 'id' },
  circle: { type: 'condition', condition: { $savedGroup: { id: 'circle' } } },
  future: { type: 'future' },
  broken: null,
};

const contextOf = (value) => (value === undefined ? {} : { value });

test.each(onValues)('%j passes %j and fails %j', (wanted, passing, failing) => {
  const passes = (value) => holds({ value: wanted }, contextOf(value), { savedGroups });
  expect([...passing, ...failing].filter(passes)).toEqual(passing);
});

test.each(onContexts)('the condition %j passes %j and fails %j', (condition, passing, failing) => {
  expect([...passing, ...failing].filter((context) => holds(condition, context, { savedGroups }))).toEqual(passing);
});

test('every operator has an example', () => {
  const { valueOperators, conditionOperators } = vocabulary();
  const keysOf = (examples) => examples.flatMap(([condition]) => Object.keys(condition ?? {}));
  expect(keysOf(onValues)).toEqual(expect.arrayContaining(valueOperators));
  expect(keysOf(onContexts)).toEqual(expect.arrayContaining(conditionOperators));
});

test.each([
  [8, '8'],
  ['8', 8],
  [true, 'yes'],
  [0, undefined],
  [{ $gt: 7 }, '8'],
  [{ $lt: 5 }, undefined],
  [{ $regex: '^12$' }, 12],
  [{ $vlt: '1.0.0' }, undefined],
  [{ $all: [1] }, ['1']],
  [{ $size: '1' }, [0]],
])('%j passes %j only with typeCoercion', (wanted, value) => {
  const answers = [false, true].map((typeCoercion) => holds({ value: wanted }, contextOf(value), { typeCoercion }));
  expect(answers).toEqual([false, true]);
});

test.each([{ $eq: 8 }, { $in: [8] }])('%j stays strict with typeCoercion', (wanted) => {
  expect(holds({ value: wanted }, { value: '8' }, { typeCoercion: true })).toBe(false);
});
