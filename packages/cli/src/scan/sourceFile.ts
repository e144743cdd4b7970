import { dirname, resolve } from 'node:path';
import type T from 'typescript';
import { scanAngular } from './angular';
import { DIRECTIVE } from './apis';
import { SCRIPT } from './files';
import { memoize } from './maps';
import type { SourceText, Unit } from './model';
import { unwrap } from './names';
import type { Reader } from './reader';
import { scanScript } from './script';
import { createTemplate, type TemplateSource } from './template';
import type { Parsers, Sfc } from './tools';
import { scanVue } from './vue';

const WRAPPER = '<template>';
const TEMPLATE_URL = /templateUrl\s*:\s*['"`]([^'"`\n]+)/g;
/** One character of a string literal as it is written; a line continuation, which is none, stays with the next. */
const WRITTEN_CHARACTER = /(?:\\\r?\n)*(?:\\u\{\w+\}|\\u\w{4}|\\x\w{2}|\\[^]|\r\n|[^])/g;

/** The script blocks of a Vue file. Each can use the names of the one before. */
export function vueScripts(
  { modules }: Pick<Reader, 'modules'>,
  file: SourceText,
  { descriptor }: ReturnType<Sfc['parse']>,
) {
  const units: Unit[] = [];
  for (const block of [descriptor.script, descriptor.scriptSetup]) {
    if (!block) continue;
    const start = block.loc.start.offset;
    const about = { file, kind: 'script', toFile: (offset: number) => start + offset, outer: units[0] } as const;
    units.push(modules.parse(block.content, `.${block.lang ?? 'js'}`, about));
  }
  return units;
}

/** Gives a function that finds the reads in one of `files`, with the parsers that its kind needs. */
export function createFileScanner(reader: Reader, parsers: Parsers, files: SourceText[]) {
  const { modules } = reader;
  const { ts } = modules;
  /** A wrapper is known by its node, so a script is parsed only once. */
  const scriptsOf = new Map<SourceText, Unit[]>();
  const componentOf = new Map<string, string>();
  for (const { path, text } of files) {
    for (const [, url] of text.includes('templateUrl') ? text.matchAll(TEMPLATE_URL) : [])
      componentOf.set(resolve(dirname(path), url!), path);
  }
  const hasAngular = files.some(({ text }) => /@angular\/|@(Component|Directive)\(/.test(text));
  const parseVue = async (text: string) =>
    (await parsers.vue()).parse(text, { sourceMap: false, templateParseOptions: { prefixIdentifiers: false } });

  async function angular(source: TemplateSource) {
    scanAngular(await parsers.angular(source.file.path), createTemplate(reader, source));
  }

  function vueTemplate({ descriptor, errors: [error] }: ReturnType<Sfc['parse']>, source: TemplateSource) {
    const template = createTemplate(reader, source);
    if (error) template.skipped(('loc' in error && error.loc?.start.offset) || 0, error.message);
    if (descriptor.template) scanVue(descriptor.template, template);
  }

  async function inline(node: T.PropertyAssignment, outer: Unit) {
    const literal = unwrap(ts, node.initializer);
    if (!ts.isStringLiteralLike(literal) && !ts.isTemplateExpression(literal)) return;
    const written = literal.getText().slice(1, -1);
    const start = literal.getStart() + 1;
    const offsets = memoize(() => Array.from(written.matchAll(WRITTEN_CHARACTER), (match) => match.index));
    const text = ts.isTemplateExpression(literal) ? written : literal.text;
    const toFile = (offset: number) =>
      outer.toFile(start + (text === written ? offset : (offsets(null)[offset] ?? written.length)));
    const source = { file: outer.file, text, toFile, outer, component: ts.findAncestor(node, ts.isClassLike) };
    if (ts.findAncestor(node, ts.isDecorator)) return angular(source);
    if (!/<(FeatureFlag|feature-flag)\b/.test(written)) return;
    const whole = `${WRAPPER}${text}</template>`;
    vueTemplate(await parseVue(whole), { ...source, text: whole, toFile: (at) => toFile(at - WRAPPER.length) });
  }

  async function script(unit: Unit) {
    for (const template of scanScript(reader, unit)) await inline(template, unit);
  }

  return async (file: SourceText) => {
    const { path, text } = file;
    const whole = { file, text, toFile: (offset: number) => offset };
    if (SCRIPT.test(path)) return script(modules.open(path)!);
    if (/\.vue$/i.test(path)) {
      const parsed = await parseVue(text);
      if (!scriptsOf.has(file)) scriptsOf.set(file, vueScripts(reader, file, parsed));
      const units = scriptsOf.get(file)!;
      for (const unit of units) await script(unit);
      return vueTemplate(parsed, { ...whole, outer: units.at(-1) });
    }
    // By Angular's convention, a template lies beside its component and has its name.
    const outer = modules.open(componentOf.get(path) ?? path.replace(/\.\w+$/, '.ts'));
    if (hasAngular || DIRECTIVE.test(text)) await angular({ ...whole, outer });
  };
}
