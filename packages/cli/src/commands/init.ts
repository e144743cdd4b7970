import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { readAsset } from '../assets';
import { causeOf, codeOf, Failure } from '../failure';
import { defineCommand } from './define';

const SCHEMA = 'node_modules/halyard-flags/dist/flags.schema.json';

function init(path: string) {
  const format = /\.(ya?ml)$|\.jsonc?$/i.exec(path);
  if (!format) throw new Failure(`Cannot tell the format of ${path}. End its name in .yaml, .json or .jsonc.`);
  const schema = encodeURI(relative(dirname(resolve(path)), resolve(SCHEMA)).replaceAll(sep, '/'));
  const starter = readAsset(format[1] ? 'starter.yaml' : 'starter.jsonc').replace(SCHEMA, () => schema);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, starter, { flag: 'wx' });
  } catch (error) {
    if (codeOf(error) === 'EEXIST')
      throw new Failure(`${path} already exists, and is left as it is. Give another name.`);
    throw new Failure(`Cannot write ${path}: ${causeOf(error)}.`);
  }
  const argument = /^[\w./-]+$/.test(path) ? path : JSON.stringify(path);
  console.log(`Wrote ${path}. Next:
  npx halyard serve ${argument}   live flags for your app, and a page to switch them
  npx halyard types ${argument}   typed keys and values`);
}

export const initCommand = () =>
  defineCommand('init', {
    summary: 'write a commented starter file, never over an existing one',
    examples: ['', 'config/flags.jsonc'],
    exits: ['the file was written'],
  })
    .argument('[file]', 'the file to write, in YAML or JSON', 'flags.yaml')
    .action(init);
