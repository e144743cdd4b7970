import { extname } from 'node:path';
import { scanAngular } from './angular';
import { importOf } from './names';
import { DIRECTIVE, MAY_READ, type Findings, type ToFile } from './read';
import { scanScript, type Code } from './script';
import { createTemplate } from './template';
import type { Tools } from './tools';
import { scanVue } from './vue';

const WRAPPER = '<template>';

/** Finds the reads in one source file, with the parsers that its kind needs. `path` is absolute. */
export async function scanFile(path: string, text: string, tools: Tools, findings: Findings) {
  const extension = extname(path).toLowerCase();
  const isHtml = extension.startsWith('.htm');
  if (!MAY_READ.test(text) || (isHtml && !DIRECTIVE.test(text) && !(await tools.hasAngular()))) return;
  const parser = await tools.typescript();

  async function angular(code: Code) {
    scanAngular(await tools.angular(), createTemplate(parser, code, findings));
  }

  async function vue(code: Code) {
    const { descriptor, errors } = (await tools.vue()).parse(code.text, { sourceMap: false });
    let { outer } = code;
    for (const block of [descriptor.script, descriptor.scriptSetup]) {
      if (!block) continue;
      const toFile: ToFile = (offset) => code.toFile(block.loc.start.offset + offset);
      outer = await script({ text: block.content, path: `${path}.${block.lang ?? 'js'}`, toFile, outer });
    }
    const template = createTemplate(parser, { ...code, outer }, findings);
    const [error] = errors;
    if (error) template.skipped(('loc' in error && error.loc?.start.offset) || 0, error.message);
    const nameOf = (component: string) => importOf(parser.ts, outer?.forTemplate(component))?.name ?? component;
    if (descriptor.template) scanVue(descriptor.template, template, nameOf);
  }

  async function script(code: Code) {
    const { names, templates } = scanScript(parser, code, findings);
    for (const { framework, text, toFile, outer } of templates) {
      if (framework === 'angular') await angular({ text, path, toFile, outer });
      else
        await vue({ text: `${WRAPPER}${text}</template>`, path, toFile: (at) => toFile(at - WRAPPER.length), outer });
    }
    return names;
  }

  const stem = path.slice(0, -extension.length);
  const whole: Code = { text, path: stem + extension, toFile: (offset) => offset };
  // By Angular's convention, a template lies beside its component and has its name.
  if (isHtml) await angular({ ...whole, outer: parser.open(`${stem}.ts`)?.names });
  else await (extension === '.vue' ? vue : script)(whole);
}
