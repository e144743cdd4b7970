import type { SFCTemplateBlock } from 'vue/compiler-sfc';
import { GATES, MAY_READ } from './read';
import type { Template } from './template';

type TemplateNode = NonNullable<SFCTemplateBlock['ast']>['children'][number];

const pascalCase = (tag: string) => tag.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase());

/** Finds the gates in a Vue template, and the calls in its expressions. `nameOf` undoes a renaming import. */
export function scanVue(block: SFCTemplateBlock, template: Template, nameOf: (component: string) => string) {
  if (block.lang && block.lang !== 'html') {
    if (MAY_READ.test(block.content)) template.skipped(block.loc.start.offset, `It is written in ${block.lang}`);
    return;
  }

  function visitExpression({ source, start, end }: TemplateNode['loc']) {
    if (MAY_READ.test(source)) template.expression(start.offset, end.offset);
  }

  // Nodes are told apart by their fields, as the enum of their types is not a public export.
  function visit(node: TemplateNode) {
    if ('content' in node && typeof node.content === 'object') visitExpression(node.content.loc);
    if (!('props' in node)) return;
    const isGate = GATES.includes(nameOf(pascalCase(node.tag)));
    for (const prop of node.props) {
      if (!('modifiers' in prop)) {
        if (isGate && prop.name === 'flag' && prop.value) template.key(prop.value.loc.start.offset, prop.value.content);
      } else if (
        isGate &&
        prop.name === 'bind' &&
        (prop.arg ? prop.arg.loc.source === 'flag' : node.props.length === 1)
      ) {
        const { start, end } = (prop.exp ?? prop.arg ?? prop).loc;
        template.keyExpression(start.offset, end.offset);
      } else if (prop.exp) {
        visitExpression(prop.exp.loc);
      }
    }
    node.children.forEach(visit);
  }
  block.ast?.children.forEach(visit);
}
