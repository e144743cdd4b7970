import { Option } from 'commander';
import { decryptPayload } from '../../../backends/src/growthbook/decrypt';
import { isRecord } from '../../../rules/src';
import { createScope, request } from '../../../transport/src';
import { causeOf, Failure } from '../failure';
import { formatProblem } from '../problem';
import { printable } from '../text';
import { isAddress, parseFlagFile, readBytes, type FlagFile } from './flagFile';

const TIMEOUT_MS = 15_000;

export const KEY_VARIABLE = 'HALYARD_KEY';

export const decryptionOption = () =>
  new Option('--decryption-key <key>', 'the key of an encrypted payload').env(KEY_VARIABLE);

async function download(url: URL, name: string): Promise<Buffer> {
  try {
    return Buffer.from((await request(createScope(), { url: url.href }, {}, TIMEOUT_MS)).text);
  } catch (error) {
    throw new Failure(`Cannot load ${name}: ${printable(causeOf(error).trim())}.`);
  }
}

function parseObject(bytes: Buffer) {
  try {
    const value: unknown = JSON.parse(new TextDecoder().decode(bytes));
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

async function decrypt(name: string, payload: Record<string, unknown>, key: string | undefined) {
  if (!key) throw new Failure(`${name} is encrypted. Pass --decryption-key, or set ${KEY_VARIABLE}.`);
  const plain = await decryptPayload(payload, key).catch(() => {
    throw new Failure(`Cannot decrypt ${name}: the key is wrong, or the payload is damaged.`);
  });
  // Decrypting leaves the encrypted fields beside the plain ones.
  const fields = Object.entries(plain).filter(([field]) => !field.startsWith('encrypted'));
  return Buffer.from(JSON.stringify(Object.fromEntries(fields)));
}

async function read(source: string, key: string | undefined): Promise<FlagFile> {
  const remote = isAddress(source);
  if (remote && !URL.canParse(source)) throw new Failure(`${source} is not a valid address.`);
  const url = remote ? new URL(source) : undefined;
  // A query may hold a token, which has no place in a CI log.
  const name = url ? url.origin + url.pathname : source;
  const bytes = url ? await download(url, name) : readBytes(source);

  const json = parseObject(bytes);
  if (typeof json?.encryptedFeatures === 'string') return parseFlagFile(name, await decrypt(name, json, key));
  // An error page must not pass for a bare map of flags.
  if (url && !isRecord(json?.features) && !/\.(ya?ml|jsonc)$/i.test(name)) {
    throw new Failure(`${name} is no payload: it has no "features". GrowthBook's is at /api/features/<client key>.`);
  }
  return parseFlagFile(name, bytes);
}

/** Reads flags from a file or an address, decrypting them if need be. It warns of a key that hides an earlier one. */
export async function loadSource(source: string, key: string | undefined): Promise<FlagFile> {
  const file = await read(source, key);
  for (const problem of file.problems) console.error(formatProblem({ ...problem, severity: 'warning' }));
  return file;
}
