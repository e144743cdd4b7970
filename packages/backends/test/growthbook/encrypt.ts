import { createCipheriv, randomBytes } from 'node:crypto';

export const KEY = Buffer.from('sixteen byte key').toString('base64');

/** Encrypts a field as GrowthBook's server does. */
export function encrypt(value: unknown) {
  const iv = randomBytes(16);
  const cipher = createCipheriv('aes-128-cbc', Buffer.from(KEY, 'base64'), iv);
  const bytes = Buffer.concat([cipher.update(JSON.stringify(value)), cipher.final()]);
  return `${iv.toString('base64')}.${bytes.toString('base64')}`;
}
