import { extname } from 'node:path';
import { scanAngular } from './angular';
import { importOf, type Names } from './names';
import { DIRECTIVE, MAY_READ, type Findings, type ToFile } from './read';
import { scanScript, type Code } from './script';
import { createTemplate } from './template';
import type { Tools } from './tools';
import { scanVue } from './vue';

const WRAPPER = '<template>';

/** Finds the reads in one source file, with the parsers that its kind needs. */
export async function scanFile(name: string, text: string, tools: Tools, findings: Findings) {
  const dialect = extname(name).slice(1).toLowerCase();
  const isHtml = dialect.startsWith('htm');
  if (!MAY_READ.test(text) || (isHtml && !DIRECTIVE.test(text) && !(await tools.hasAngular()))) return;
  const ts = await tools.typescript();

  async function angular(source: string, toFile: ToFile, outer?: Names) {
    scanAngular(await tools.angular(), createTemplate(ts, source, toFile, outer, findings));
  }

  async function vue(source: string, toFile: ToFile, outer?: Names) {
    const { descriptor, errors } = (await tools.vue()).parse(source, { sourceMap: false });
    for (const block of [descriptor.script, descriptor.scriptSetup]) {
      if (!block) continue;
      const toBlock: ToFile = (offset) => toFile(block.loc.start.offset + offset);
      outer = await script({ text: block.content, dialect: block.lang ?? 'js', toFile: toBlock, outer });
    }
    const template = createTemplate(ts, source, toFile, outer, findings);
    const [error] = errors;
    if (error) template.skipped(('loc' in error && error.loc?.start.offset) || 0, error.message);
    const nameOf = (component: string) => importOf(ts, outer?.forTemplate(component))?.name ?? component;
    if (descriptor.template) scanVue(descriptor.template, template, nameOf);
  }

  async function script(code: Code) {
    const { names, templates } = scanScript(ts, code, findings);
    for (const { framework, text, toFile } of templates) {
      if (framework === 'angular') await angular(text, toFile, names);
      else await vue(`${WRAPPER}${text}</template>`, (offset) => toFile(offset - WRAPPER.length), names);
    }
    return names;
  }

  const toFile: ToFile = (offset) => offset;
  await (isHtml ? angular(text, toFile) : dialect === 'vue' ? vue(text, toFile) : script({ text, dialect, toFile }));
}
