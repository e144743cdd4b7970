import type { Body } from '../http';
import { indentSpans } from './yamlIndentation';
import { decodeBinary, resolveScalar } from './yamlScalars';

/** Many flags may share one anchor, but aliases of aliases must not grow a small file without bound. */
const MAX_ALIASES = 10_000;

/** Every scalar is parsed as text, and gets its type afterwards. */
const OPTIONS = { schema: 'failsafe', resolveKnownTags: false, merge: true, logLevel: 'error' } as const;
const TYPES = ['!!null', '!!bool', '!!int', '!!float', '!!timestamp'];

/** The address's extension decides, since stores often send a wrong media type. */
export function isYaml(url: string, mediaType: Body['type']): boolean {
  const extension = /^[^?#]*\.(json|ya?ml)(?:[?#]|$)/i.exec(url)?.[1];
  return /ya?ml/i.test(extension ?? mediaType ?? '');
}

/** Reads YAML as the daemon does. The parser is several times the size of this entry, so it is loaded on demand. */
export async function parseYaml(text: string): Promise<unknown> {
  const { Lexer, parseAllDocuments, visit } = await import('yaml');
  // Only the first document counts.
  const parse = (source: string) => parseAllDocuments(source, OPTIONS)[0];
  const lines = text.replace(/\r\n?/g, '\n');
  let document = parse(lines);
  if (document?.errors.length) document = parse(indentSpans(() => new Lexer(), lines));
  // The daemon needs no space before a comment.
  const mistake = document?.errors.find(({ message }) => !message.startsWith('Comments must be separated'));
  if (mistake) throw mistake;
  visit(document ?? null, {
    Scalar(_, node) {
      if (typeof node.value !== 'string') return;
      const type = node.tag?.replace('tag:yaml.org,2002:', '!!');
      if (type === '!!binary') node.value = decodeBinary(node.value);
      else if (type && type !== '!' ? TYPES.includes(type) : node.type === 'PLAIN')
        node.value = resolveScalar(node.value);
    },
  });
  return document?.toJS({ maxAliasCount: MAX_ALIASES }) as unknown;
}
