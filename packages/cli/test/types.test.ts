import { resolve } from 'node:path';
import ts from 'typescript';
import { listen } from '../../../test-support/listen';
import { workbench } from './halyard';

const { project, close } = workbench();
afterAll(close);

const ODD_KEYS = ['a"; evil: any; "', 'back\\slash', 'line\nbreak\u2028', '${x}`', '__proto__', '1st', 'größe', ''];
const DESCRIPTION = 'Ends */ evil: any; /* here\n// @ts-ignore\n@internal';

test('the declaration gives each flag its type, and any key or description stays text', async () => {
  const features = {
    ...Object.fromEntries(ODD_KEYS.map((key) => [key, { defaultValue: true, description: DESCRIPTION }])),
    title: { defaultValue: 'a', rules: [{ force: 'b' }] },
    layout: { defaultValue: 'old', rules: [{ variations: ['old', 'it\'s "new"'] }, { force: 'off' }] },
    columns: { rules: [{ variations: [-1, 2.5] }] },
    settings: { defaultValue: { max: 1, tags: [] }, rules: [{ force: { max: 2, tags: ['a'], 'a-b': true } }] },
    nothing: {},
    '$holdout:a': { defaultValue: 1 },
  };
  const app = project({
    'flags.json': { features },
    'src/use.ts': `
      import type { Flags } from 'halyard-flags';
      type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
      export const same: Same<Flags, {
        ${ODD_KEYS.map((key) => `${JSON.stringify(key)}: boolean;`).join('\n')}
        title: string;
        layout: 'old' | 'it\\'s "new"' | 'off';
        columns: -1 | 2.5;
        settings: { max: number; tags: string[]; 'a-b'?: boolean };
        nothing: unknown;
      }> = true;`,
  });
  expect((await app.run('types', 'flags.json')).code).toBe(0);
  const program = ts.createProgram([app.path('src/use.ts'), app.path('src/flags.gen.d.ts')], {
    strict: true,
    types: [],
    lib: ['lib.es5.d.ts'],
    target: ts.ScriptTarget.ES2022,
    paths: { 'halyard-flags': [resolve('packages/core/src/contract/register.ts')] },
  });
  expect(ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText)).toEqual([]);
  expect(app.read('src/flags.gen.d.ts')).not.toContain('@');
});

test('--check fails while the declaration is missing or out of date, and writes nothing', async () => {
  const app = project({ 'flags.yaml': 'a: 1\nb: x\n' });
  const check = () => app.report('types', 'flags.yaml', '--check');
  expect(await check()).toEqual({ code: 1, ok: false, file: 'flags.gen.d.ts', written: false });
  await app.run('types', 'flags.yaml');
  const written = app.read('flags.gen.d.ts').replaceAll('\n', '\r\n');
  app.write('flags.gen.d.ts', written);
  app.write('flags.yaml', 'b: y\na: 2\n');
  expect((await check()).code).toBe(0);
  app.write('flags.yaml', 'a: true\nb: x\n');
  expect((await check()).code).toBe(1);
  expect(app.read('flags.gen.d.ts')).toBe(written);
});

test('leaves alone a file that it did not write', async () => {
  const app = project({ 'flags.yaml': 'a: 1\n', 'mine.ts': 'mine' });
  expect((await app.run('types', 'flags.yaml', '--out', 'mine.ts')).code).toBe(2);
  expect(app.read('mine.ts')).toBe('mine');
});

test('reads an address, and takes no error page for flags', async () => {
  const server = await listen(({ url }, response) => {
    response.writeHead(url.startsWith('/down') ? 503 : 200);
    response.end(JSON.stringify(url === '/flags' ? { features: { a: { defaultValue: 1 } } } : { message: 'No' }));
  });
  const types = (path) => project().run('types', server.url + path, '--out', '-');
  const [good, other, down] = await Promise.all(['/flags', '/other', '/down?token=secret'].map(types));
  await server.close();
  expect(good.stdout).toContain('a: number;');
  expect(other).toMatchObject({ code: 2, stderr: expect.stringContaining('is no payload') });
  expect(down).toMatchObject({ code: 2, stderr: expect.stringContaining('503') });
  expect(down.stderr).not.toContain('secret');
});
