import type { FlagFile } from '../file/flagFile';
import { nodeAt, type Path, type TreeNode } from '../file/tree';
import { didYouMean } from '../suggest';
import { quote } from '../text';
import { doubt, warn, type Doubt, type Finding } from './finding';
import { changedNumber, textForNumber } from './numbers';
import { switchMeaning } from './switches';

// Where YAML or JSON silently reads something else than people expect of what they typed.

const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u2060\ufeff]/;
const CURLY_QUOTED = /^[“”„‘’«].*[“”‘’»]$/;
/** What follows a value on its line, up to a comment that was probably meant as a part of it: `#ff0000`, `#1`. */
const SWALLOWED = /[ \t]*(#(?:[\da-f]{3,8}\b|\d+))/iy;

const stray = (text: string, cause: string, fix: string) => doubt('stray-character', `${quote(text)} ${cause}.`, fix);

/** For a key, or for text that is compared letter by letter. */
export function hiddenCharacter(text: string): Doubt | undefined {
  const [invisible] = INVISIBLE.exec(text) ?? [];
  if (invisible) {
    const code = invisible.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    return stray(text, `holds the invisible character U+${code}`, 'Type it anew.');
  }
  if (text !== text.normalize()) return stray(text, 'has an accent as a character of its own', 'Type it anew.');
  if (/^[\uff01-\uff5e]+$/.test(text))
    return stray(text, 'is in full-width letters', didYouMean(text.normalize('NFKC')));
  if (text !== text.trim() && text.trim()) return stray(text, 'starts or ends with white space', 'Remove that.');
  return CURLY_QUOTED.test(text)
    ? stray(text, 'includes its curly quotes', 'Use straight quotes, or none.')
    : undefined;
}

function unquotedText(text: string, isFolded: boolean): Doubt | undefined {
  if (isFolded && /^\S+ -?\S+$/.test(text)) {
    const fix = 'Look for a missing dash, colon or space after one. If it is one text, put it in quotes.';
    return doubt('joined-lines', `These lines are read as the one text ${quote(text)}.`, fix);
  }
  if (/^(defaultValue|rules|force|enabled|value) ?[:=]|^[\w-]+ ?[:=] ?(true|false)$/.test(text)) {
    return doubt('missing-space', `${quote(text)} is read as one text.`, 'Write a colon and a space after the name.');
  }
  if (/^(true|false|null|[\d.]+)(#|\s*\/[/*])|^\S+\s+\/\/\s/i.test(text)) {
    return stray(text, 'is read as one text, with its comment', 'Start a comment with a space and #.');
  }
  if (/^[^\s,;]+ ?[,;]$|^(true|false)\.$/.test(text)) {
    return stray(text, `is text that includes the ${quote(text.at(-1))}`, 'Remove that, or put the text in quotes.');
  }
  if (/^\$\{.+\}$|^\$[A-Z_]{2,}$/.test(text)) {
    return stray(text, 'stays this text, as no variable is filled in', 'Write the value, or put it in quotes.');
  }
  return CURLY_QUOTED.test(text) || INVISIBLE.test(text) ? hiddenCharacter(text) : textForNumber(text);
}

function emptyValue(key: string, swallowed: string | undefined): Doubt {
  const [, name, value] = /^(.+?)\s*[:=]+\s*(.+)$/.exec(key) ?? [];
  if (name) {
    const message = `${quote(key)} is read as one key, whose value is null.`;
    return doubt('missing-space', message, `Write ${quote(`${name}: ${value}`)}, with a space after the colon.`);
  }
  const subject = /^\d+$/.test(key) ? 'This item' : quote(key);
  const fix = swallowed
    ? `${swallowed} starts a comment, so put it in quotes.`
    : 'Give it a value, or write null. Check the indentation below, and put a list in [ ].';
  return doubt('missing-value', `${subject} has no value, so it is null.`, fix);
}

/** Gives a function that checks how the data at a path is written. `name` is its flag or attribute. */
export function spellingChecker({ root, text, format }: FlagFile) {
  function swallowedAfter({ end }: TreeNode) {
    SWALLOWED.lastIndex = end;
    return SWALLOWED.exec(text)?.[1];
  }

  function checkScalar(node: TreeNode, key: string, name: string): Doubt | undefined {
    const { value, plain, start, end } = node;
    if (plain === '') return emptyValue(key, swallowedAfter(node));
    if (typeof value === 'number' && plain) return changedNumber(value, plain, name, format);
    if (typeof value !== 'string') return undefined;
    // The escapes \a, \b, \e, \f, \v and \0, which no path or pattern means.
    if (/[^\P{Cc}\t\n\r]/u.test(value)) {
      return stray(value, 'holds a control character, made by a backslash', 'Write the backslash twice.');
    }
    if (plain === undefined) return undefined;
    const swallowed = swallowedAfter(node);
    if (!swallowed) return unquotedText(value, /[\r\n]/.test(text.slice(start, end)));
    return doubt(
      'missing-value',
      `${swallowed} starts a comment, so the text ends before it.`,
      'Put all of it in quotes.',
    );
  }

  function* check(node: TreeNode, path: Path, name: string, ofValue: boolean): Generator<Finding> {
    if (!node.children) {
      const found = checkScalar(node, String(path.at(-1)), name);
      return yield* warn(path, found, node.plain === '' ? 'key' : 'value');
    }
    for (const [key, child] of node.children) {
      const isField = !Array.isArray(node.value) && !key.startsWith('$');
      const here = [...path, key];
      if (isField) yield* warn(here, hiddenCharacter(key));
      if (isField && ofValue) yield* warn(here, textField(key, child.node), 'value');
      yield* check(child.node, here, isField ? key : name, ofValue);
    }
  }

  return (path: Path, name: string, ofValue = false): Iterable<Finding> => {
    const node = nodeAt(root, path);
    return node ? check(node, path, name, ofValue) : [];
  };
}

/** A field of an object value. Quotes say that `'off'` is meant as text. */
function textField(key: string, { value, plain }: TreeNode): Doubt | undefined {
  const isWord = typeof value === 'string' && (plain ? /^(off|no|false)\W*$/i : /^false$/i).test(value);
  if (!isWord || switchMeaning(value, key) !== false) return undefined;
  const fix = `For a switch, write false without quotes${plain ? '; else put it in quotes' : ''}.`;
  return doubt('text-for-boolean', `${quote(value)} is text, which counts as on.`, fix);
}
