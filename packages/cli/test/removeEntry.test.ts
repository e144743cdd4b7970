import { parseFlagFile } from '../src/file/flagFile';
import { withoutFlag } from '../src/file/removeFlag';

const without = (text) => withoutFlag(parseFlagFile('flags', Buffer.from(text)), 'x').text;

/** What stands between « and » goes. */
test.each([
  'a: 1\n«x: 2 # why\n»b: 3\n',
  '# The flags\n«x: 2\n»b: 3\n',
  'a: 1\r\n«x: 2»',
  'features:\n  a: {}\n\n«  # About x\n  x:\n    rules:\n      - force: |\n          text\n    # owner: me\n\n»  # About b\n  b: {}\n',
  'features:\n  # Checkout\n«  x: {}\n»  b: {}\n',
  'features:\n  a: {}\n«\n  # About x\n  x:\n    defaultValue:\n»',
  'a: &a { defaultValue: 1 }\n«x:\n  <<: *a\n  owner: me\n»# About b\nb: 1\n',
  'a: &a { defaultValue: 1 }\n\n«x:\n  owner: me\n  <<: *a\n\n»# About b\nb: 1\n',
  'features: { a: {}, «x: {}, »b: {} }',
  '{\n  "a": 1,\n«  "x": { "defaultValue": 2 }, // why\n»  "b": 3\n}',
  '{\n  "a": 1«,» // stays\n«  "x": 2\n»}',
  '{\n  "a": 1,\n«  "x": 2,\n»}',
  '{«"x":2»}',
  'flags:\n  - { key: a, state: ENABLED, variants: {} }\n«  - key: x\n    state: ENABLED\n»',
])('removes only the entry from %j', (marked) => {
  expect(without(marked.replace(/[«»]/g, ''))).toBe(marked.replace(/«[^»]*»/g, ''));
});

test('the last flag leaves an empty object', () => {
  expect(without('features:\n  x:\n    defaultValue: 1\nsavedGroups: {}\n')).toBe('features:\n  {}\nsavedGroups: {}\n');
});

test.each([
  ['x: &x { defaultValue: 1 }\nb: *x\n', 'YAML anchor'],
  [
    'environments: [dev]\nfeatures: { x: {}, b: { environments: { dev: { rules: [{ parentConditions: [{ id: x }] }] } } } }',
    'a prerequisite of "b"',
  ],
  ['{ "toggles": [{ "name": "x", "enabled": true }] }', 'Remove the flag in that service'],
])('refuses %j', (text, words) => expect(() => without(text)).toThrow(words));
