import type { Snapshot } from './snapshot';

const UNSAFE_IN_SCRIPT = /[<>&\u2028\u2029]/g;

const escapeCharacter = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** A snapshot as JSON that is safe inside a `<script>` element, whether as data or as an expression. */
export const serializeSnapshot = (snapshot: Snapshot): string =>
  JSON.stringify(snapshot).replace(UNSAFE_IN_SCRIPT, escapeCharacter);
