import { build } from 'esbuild';

/** The files of the panel and the test helpers that end up in an app with this code. */
async function toolsIn(contents: string) {
  const { metafile } = await build({
    stdin: { contents, resolveDir: process.cwd() },
    tsconfig: 'tsconfig.base.json',
    bundle: true,
    format: 'esm',
    metafile: true,
    write: false,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  return Object.keys(inputs).filter((file) => inputs[file].bytesInOutput && /devtools|testing|inspect/.test(file));
}

test('an app holds the panel, and what it needs of the core, only if it uses it', async () => {
  const app = `import { createClient } from 'halyard-flags';
    import { mountDevtools } from 'halyard-flags/devtools';
    export const client = createClient();`;
  expect(await toolsIn(app)).toEqual([]);
  expect(await toolsIn(`${app} mountDevtools(client);`)).toContain('packages/core/src/binding/inspect.ts');
});
