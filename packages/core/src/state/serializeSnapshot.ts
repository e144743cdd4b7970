import type { Snapshot } from '../contract/snapshot';

const UNSAFE_IN_SCRIPT = /[<>&\u2028\u2029]/g;

const escapeCharacter = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** A snapshot, or a page's data around one, as JSON that is safe inside a `<script>` element, whether as data or as an expression. */
export const serializeSnapshot = (snapshot: Snapshot | { bootstrap: Snapshot }): string =>
  JSON.stringify(snapshot).replace(UNSAFE_IN_SCRIPT, escapeCharacter);
