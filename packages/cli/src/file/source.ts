import { Option, type Command } from 'commander';
import { decryptPayload } from '../../../backends/src/growthbook/decrypt';
import { isRecord } from '../../../rules/src';
import { Failure } from '../failure';
import { BrokenFlags, formatProblem } from '../problem';
import { download } from './download';
import { envOption, inEnvironment } from './environments';
import { isAddress, parseFlagFile, readBytes, type FlagFile } from './flagFile';

export const KEY_VARIABLE = 'HALYARD_KEY';

/** How to read a `<source>`. */
export interface SourceOptions {
  decryptionKey?: string | undefined;
  header?: string[] | undefined;
  env?: string | undefined;
}

/** Gives a command the options of `SourceOptions`. `byDefault` says what it does without `--env`. */
export const withSourceOptions = (command: Command, byDefault = 'all') =>
  command
    .addOption(envOption(byDefault))
    .option(
      '-H, --header <header>',
      "send this to an address, as in 'Authorization: token'; repeatable",
      (line: string, earlier: string[] = []) => [...earlier, line],
    )
    .addOption(new Option('--decryption-key <key>', 'the key of an encrypted payload').env(KEY_VARIABLE));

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

/** Reads flags from bytes, decrypting them if need be. */
export async function openFlags(name: string, bytes: Buffer, key: string | undefined): Promise<FlagFile> {
  const json = bytes.includes('encryptedFeatures') ? parseObject(bytes) : undefined;
  return parseFlagFile(name, typeof json?.encryptedFeatures === 'string' ? await decrypt(name, json, key) : bytes);
}

/** An error page must not pass for a bare map of flags. */
async function fetchFlags(address: string, { header, decryptionKey }: SourceOptions): Promise<FlagFile> {
  const { name, bytes } = await download(address, header);
  const isNamedAsFile = /\.(ya?ml|jsonc)$/i.test(name);
  try {
    const file = await openFlags(name, bytes, decryptionKey);
    if (!file.bare || isNamedAsFile) return file;
  } catch (error) {
    if (!(error instanceof BrokenFlags) || isNamedAsFile || isRecord(parseObject(bytes)?.features)) throw error;
  }
  const routes =
    "GrowthBook's is at /api/features/<client key>, OFREP's at /ofrep/v1/evaluate/flags and Unleash's at /api/frontend";
  throw new Failure(`${name} is no payload: it has no flags in a known format. ${routes}.`);
}

/** A key that hides an earlier one does not stop the reading. */
export function warnOfDuplicates(file: FlagFile): FlagFile {
  for (const problem of file.problems) console.error(formatProblem({ ...problem, severity: 'warning' }));
  return file;
}

/** Reads the flags of any backend from a file or an address. */
export async function loadFlags(source: string, options: SourceOptions): Promise<FlagFile> {
  const file = isAddress(source)
    ? await fetchFlags(source, options)
    : await openFlags(source, readBytes(source), options.decryptionKey);
  return inEnvironment(warnOfDuplicates(file), options.env);
}
