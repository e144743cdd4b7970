import { createCipheriv, randomBytes } from 'node:crypto';
import { existsSync, realpathSync } from 'node:fs';
import { ENCRYPTED_TWINS } from '../../../backends/src/growthbook/decrypt';
import { own } from '../../../rules/src';
import { MAX_BYTES } from '../../../transport/src';
import { createChecker } from '../check';
import { Failure } from '../failure';
import { envOption, expectEnvironment, inEnvironment } from '../file/environments';
import { expectOwnFormat, readFlagFile } from '../file/flagFile';
import { publicPayload } from '../file/publish';
import { KEY_VARIABLE } from '../file/source';
import { writeAtomically } from '../file/write';
import { BrokenFlags, formatProblem, isError } from '../problem';
import { count } from '../text';
import { defineCommand } from './define';

const AES_BYTES = 16;
const TWINS = { ...ENCRYPTED_TWINS, experiments: 'encryptedExperiments', interleavings: 'encryptedInterleavings' };

function parseKey(text = '') {
  const key = Buffer.from(text, 'base64');
  if (key.length === AES_BYTES && key.toString('base64').replaceAll('=', '') === text.replaceAll('=', '')) return key;
  const cause = text ? 'The key must be 16 bytes in base64' : `--encrypt needs a key, after it or in ${KEY_VARIABLE}`;
  throw new Failure(`${cause}. Make one with: openssl rand -base64 16`);
}

/** GrowthBook's scheme: each field becomes `base64(iv).base64(ciphertext)`, under another name. */
function encryptPayload(payload: object, key: Buffer) {
  const fields = Object.entries(payload).map(([field, value]): [string, string] => {
    const iv = randomBytes(AES_BYTES);
    const cipher = createCipheriv('aes-128-cbc', key, iv);
    const ciphertext = Buffer.concat([cipher.update(JSON.stringify(value)), cipher.final()]);
    return [own(TWINS, field) ?? field, `${iv.toString('base64')}.${ciphertext.toString('base64')}`];
  });
  return Object.fromEntries(fields);
}

interface Options {
  out?: string;
  encrypt?: string | true;
  env?: string;
}

/** In `build --encrypt flags.yaml`, the option has taken the file for its key. */
function sortOut(path: string | undefined, encrypt: Options['encrypt']) {
  if (path !== undefined) return { path, encrypt };
  // What may be a key is not taken for a file, whose name a message would show.
  if (typeof encrypt === 'string' && (existsSync(encrypt) || /\.(ya?ml|json[c5]?)$/i.test(encrypt))) {
    return { path: encrypt, encrypt: true as const };
  }
  throw new Failure('Name the flag file, as in: halyard build flags.yaml');
}

function build(argument: string | undefined, { out, env, ...options }: Options) {
  const { path, encrypt } = sortOut(argument, options.encrypt);
  const key = encrypt === undefined ? undefined : parseKey(encrypt === true ? process.env[KEY_VARIABLE] : encrypt);
  const file = expectEnvironment(inEnvironment(expectOwnFormat(readFlagFile(path), 'build'), env));
  const problems = createChecker()(file);
  if (problems.some(isError)) throw new BrokenFlags(problems);
  for (const warning of problems) console.error(formatProblem(warning));

  const payload = publicPayload(file);
  const json = `${JSON.stringify(key ? encryptPayload(payload, key) : payload)}\n`;
  if (Buffer.byteLength(json) > MAX_BYTES) {
    throw new Failure(
      'The payload would be larger than the limit of 16 MB, and clients would refuse it. Split the flags.',
    );
  }
  if (out === undefined || out === '-') return void process.stdout.write(json);
  if (existsSync(out) && realpathSync(out) === realpathSync(path)) {
    throw new Failure(`${out} is the flag file itself, which would lose its notes and comments. Pass another --out.`);
  }
  writeAtomically(out, json);
  console.log(
    `Wrote ${out} with ${count(Object.keys(payload.features).length, 'flag')}${env === undefined ? '' : ` for ${env}`}${key ? ', encrypted' : ''}.`,
  );
}

export const buildCommand = () =>
  defineCommand('build', {
    summary: 'write the static payload for a CDN, without owners and descriptions',
    examples: ['flags.yaml --out public/flags.json', 'flags.yaml --out public/flags.json --encrypt'],
    exits: ['the payload was written', 'the file has errors; nothing was written'],
  })
    .usage('[options] <file>')
    .argument('[file]', 'the flag file')
    .addOption(envOption('none; a file that has them needs one'))
    .option('-o, --out <file>', 'where to write (default: standard output)')
    .option('--encrypt [key]', `encrypt with this key of 16 bytes in base64 (default: ${KEY_VARIABLE})`)
    .action(build);
