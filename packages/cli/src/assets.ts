import { readFileSync } from 'node:fs';

/** A file that the build puts beside the command. */
export const readAsset = (name: string) => readFileSync(new URL(name, import.meta.url), 'utf8');
