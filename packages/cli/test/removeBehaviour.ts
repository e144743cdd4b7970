import assert from 'node:assert/strict';
import { transformSync } from '@swc/core';
import { generate, VALUES } from './removePrograms';

const SEED = Number(process.env.SEED ?? 1);
export const INPUTS = [
  [0, 'a'],
  [1, ''],
  [null, true],
];

/** Runs a module's source, with these modules for its imports. */
export function load(source, modules) {
  const { code } = transformSync(source, {
    swcrc: false,
    module: { type: 'commonjs' },
    jsc: {
      target: 'es2022',
      parser: { syntax: 'typescript', tsx: true, decorators: true },
      transform: { react: { runtime: 'automatic' } },
    },
  });
  const exports = {};
  new Function('exports', 'require', code)(exports, (name) => modules[name]);
  return exports as Record<string, CallableFunction>;
}

/**
 * For each value, removes the flag `f` from generated programs in one run of the command, and has `observe` run each
 * program before, with the flag at that value, and after. A program with nothing left gets another value of the flag, so
 * a read that was missed shows too. Gives the share of programs with nothing left.
 * `RUNS` sets the number of programs, and takes every value.
 */
export async function compareRuns({ project, make, extension, runs, values = VALUES, shared = undefined, observe }) {
  const count = Number(process.env.RUNS ?? runs);
  const chosen = process.env.RUNS ? VALUES : values;
  let cleared = 0;
  for (const [index, { value, fallback }] of chosen.entries()) {
    const programs = generate(make(fallback), count, SEED * VALUES.length + index);
    const files = {
      ...shared?.(fallback),
      ...Object.fromEntries(programs.map((text, at) => [`p${at}.${extension}`, text])),
    };
    const app = project(files);
    const { left, error } = await app.report('remove', 'f', '--value', JSON.stringify(value), '--write');
    assert.equal(error, undefined);
    for (const { file, reason } of left)
      assert.doesNotMatch(reason, /parse/, `${JSON.stringify(value)}\n${files[file]}`);
    for (const [at, before] of programs.entries()) {
      const name = `p${at}.${extension}`;
      const after = app.read(name);
      const isClear = !left.some(({ file }) => file === name);
      const other = typeof value === 'boolean' ? !value : typeof value === 'string' ? '' : 1;
      const expected = await observe(before, value, (each) => files[each]);
      const seen = await observe(after, isClear ? other : value, app.read).catch(String);
      const [was, is] = [expected, seen].map((each) => JSON.stringify(each));
      assert.equal(is, was, [`With ${JSON.stringify(value)}:`, before, was, after, is].join('\n'));
      if (isClear) cleared++;
    }
  }
  return cleared / count / chosen.length;
}

/** HTML without comments and white space, which Angular and Vue drop between tags by what their neighbours are. */
export const shown = (html) => html.replace(/<!--.*?-->/gs, '').replace(/\s+/g, '');
