// A code is a signature, followed by the values that it stands for: one line for each key, in base64url. A line is
// empty for a flag without a result, and else the value's JSON or, where that is too long, `#` and its digest.
import { decodeText, digest, encodeText, isSame, signText } from 'halyard-flags/server';
import type { Settings } from './options';

const VERSION = 1;
const SIGNATURE_LENGTH = 20;
const DIGEST_LENGTH = 10;
/** Next.js names files after the code and adds endings, and a file's name has 255 bytes at most. */
const MAX_LENGTH = 200;

type Signer = Pick<Settings, 'secret' | 'keys'>;

const sign = ({ secret, keys }: Signer, payload: string) =>
  signText(JSON.stringify(['halyard variant', VERSION, keys, payload]), secret).slice(0, SIGNATURE_LENGTH);

/** What the middleware gives a request that it has sent to a variant. No payload has a space, so it signs no code. */
export const passOf = (signer: Signer) => sign(signer, 'a pass');
export const isPass = (signer: Signer, text: string) => isSame(passOf(signer), text);

export const digestOf = (value: unknown) => `#${digest(JSON.stringify(value)).slice(0, DIGEST_LENGTH)}`;

/** The code of one value for each key; `undefined` stands for no result. It has none if even digests are too long. */
export function writeCode(signer: Signer, values: readonly unknown[]): string | undefined {
  const lines = values.map((value) => JSON.stringify(value) ?? '');
  const longestFirst = [...lines.keys()].sort((a, b) => lines[b]!.length - lines[a]!.length);
  for (;;) {
    const payload = encodeText(lines.join('\n').trimEnd());
    if (SIGNATURE_LENGTH + payload.length <= MAX_LENGTH) return sign(signer, payload) + payload;
    const longest = longestFirst.shift();
    if (longest === undefined || lines[longest]!.length <= DIGEST_LENGTH) return undefined;
    lines[longest] = digestOf(values[longest]);
  }
}

/** What a code says of one flag. */
export type Entry = { key: string; value: unknown } | { key: string; digest: string };

/** The flags in a code, if it was signed with this secret for exactly these keys. */
export function readCode(signer: Signer, code: unknown): Entry[] | undefined {
  if (typeof code !== 'string' || code.length > MAX_LENGTH || code.includes(' ')) return undefined;
  const payload = code.slice(SIGNATURE_LENGTH);
  if (!isSame(sign(signer, payload), code.slice(0, SIGNATURE_LENGTH))) return undefined;
  const lines = decodeText(payload).split('\n');
  return signer.keys.flatMap((key, index): Entry[] => {
    const line = lines[index];
    if (!line) return [];
    return [line.startsWith('#') ? { key, digest: line } : { key, value: JSON.parse(line) as unknown }];
  });
}
