import { Composer, isAlias, isMap, isScalar, Lexer, Parser } from 'yaml';
import type { CST, ErrorCode, ParsedNode, YAMLMap } from 'yaml';
import { MAX_BYTES } from '../../../transport/src';
import { quote } from '../text';
import { checkIndent } from './pasted';
import { addEntry, empty, EXPANDED, list, MAX_FILE_DEPTH, Mistake, object, scalar, tooDeep, tooLarge } from './tree';
import type { Child, Report, TreeNode } from './tree';

const QUOTE_IT = 'If it is text, put it in quotes.';
const FIXES: Partial<Record<ErrorCode, string>> = {
  TAB_AS_INDENT: 'Indent with spaces.',
  BAD_INDENT: 'Line it up with its neighbours, and close any [ or { above.',
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation of the next line, and put text that holds ": " in quotes.',
  MULTILINE_IMPLICIT_KEY: 'Look for a missing colon, or a missing space after one.',
  MISSING_CHAR: 'Look for a missing colon, comma, dash, quote or bracket.',
  BAD_DQ_ESCAPE: 'Use single quotes around text with backslashes.',
  BAD_SCALAR_START: QUOTE_IT,
  TAG_RESOLVE_FAILED: QUOTE_IT,
};

/** The parser's tokens. It stops at runaway nesting before the composer, which recurses, meets it. */
function* tokens(text: string): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // The stack also holds the document and the current scalar.
    if (parser.stack.length > MAX_FILE_DEPTH + 2) throw tooDeep(parser.offset);
  }
  yield* parser.end();
}

function compose(text: string): ParsedNode {
  // The core schema keeps `NO`, `on` and dates as text, even under a `%YAML 1.1` directive.
  const composer = new Composer({ schema: 'core', resolveKnownTags: false, uniqueKeys: false });
  const documents = [...composer.compose(tokens(text), true, text.length)];
  for (const { errors, warnings } of documents) {
    const error = errors[0] ?? warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
    if (!error) continue;
    const fix = FIXES[error.code] ?? 'Check the indentation, quotes and brackets here.';
    throw new Mistake(error.pos[0], 'syntax', `${error.message}.`, fix);
  }
  const [first, second] = documents.filter(({ contents }) => contents && contents.range[0] < contents.range[1]);
  if (second) throw new Mistake(second.range[0], 'syntax', 'A second YAML document starts here.', 'Remove the ---.');
  if (!first?.contents) throw empty();
  return first.contents;
}

/** Reads YAML 1.2 with aliases and merge keys. Throws a `Mistake`. */
export function parseYaml(text: string, report: Report): TreeNode {
  const anchors = new Map<string, TreeNode>();
  /** Merging copies entries, so it is counted as it goes, and not only when the enclosing object ends. */
  let mergedBytes = 0;
  let openAnchors = 0;

  function read(node: ParsedNode): TreeNode {
    const [start, end] = node.range;
    if (isAlias(node)) {
      const target = anchors.get(node.source);
      if (target) return { ...target, start, end };
      const message = `The alias ${quote(`*${node.source}`)} has no complete anchor above it.`;
      throw new Mistake(start, 'syntax', message, `Define the anchor first. ${QUOTE_IT}`);
    }
    let result: TreeNode;
    if (node.anchor) openAnchors++;
    if (isScalar(node)) {
      result = scalar(node.value, start, end);
      if (node.type === 'PLAIN' && !node.tag) result.plain = node.source;
    } else {
      result = isMap(node) ? object(readEntries(node), start, end) : list(node.items.map(read), start, end);
    }
    if (openAnchors) result.anchored = true;
    if (node.anchor) {
      openAnchors--;
      anchors.set(node.anchor, result);
    }
    return result;
  }

  function readEntries(map: YAMLMap.Parsed): Map<string, Child> {
    const entries = new Map<string, Child>();
    const merged: TreeNode[] = [];
    for (const { key, value } of map.items) {
      const name = read(key);
      if (name.children) throw new Mistake(name.start, 'syntax', 'A key must be text.', 'Put it in quotes.');
      checkIndent(name.plain ?? '', name.start);
      const node = value ? read(value) : { ...scalar(null, name.end, name.end), plain: '' };
      if (name.plain !== '<<') addEntry(entries, name.plain ?? String(name.value), { at: name.start, node }, report);
      else if (Array.isArray(node.value)) for (const item of node.children!.values()) merged.push(item.node);
      else merged.push(node);
    }
    for (const { children, value, start, bytes } of merged) {
      if (!children || Array.isArray(value)) {
        throw new Mistake(start, 'syntax', 'Only objects can be merged with <<.', 'Give it the alias of an object.');
      }
      mergedBytes += bytes;
      if (mergedBytes > MAX_BYTES) throw tooLarge(start, EXPANDED);
      for (const [key, child] of children) if (!entries.has(key)) entries.set(key, child);
    }
    return entries;
  }

  // A lone CR ends a line too, which the parser does not know. The replacement keeps every offset.
  return read(compose(text.replace(/\r(?!\n)/g, '\n')));
}
