import type T from 'typescript';
import type { SFCTemplateBlock } from 'vue/compiler-sfc';
import { MAY_READ } from './apis';
import { identify } from './identify';
import { importOf } from './names';
import { camelCase, pascalCase } from './spelling';
import type { Template } from './template';

type TemplateNode = NonNullable<SFCTemplateBlock['ast']>['children'][number];
type Element = Extract<TemplateNode, { props: unknown; tag: string }>;

const COMPONENT = 1;

/** Finds the gates and wrappers in a Vue template, and the calls in its expressions. */
export function scanVue(block: SFCTemplateBlock, template: Template) {
  const { reader } = template;
  const { modules, wrappers } = reader;
  if (block.lang && block.lang !== 'html') {
    if (MAY_READ.test(block.content)) template.skipped(block.loc.start.offset, `It is written in ${block.lang}`);
    return;
  }

  function attributesOf({ props, loc }: Element) {
    const named = new Map<string, () => T.Node>();
    const spreads: (() => T.Node)[] = [];
    for (const prop of props) {
      if (!('modifiers' in prop)) {
        const { value } = prop;
        if (value) named.set(camelCase(prop.name), () => template.plain(value.loc.start.offset, value.content));
      } else if (prop.name === 'bind') {
        const { start, end } = (prop.exp ?? prop.arg ?? prop).loc;
        const value = () => template.bound(start.offset, end.offset);
        if (prop.arg) named.set(camelCase(prop.arg.loc.source), value);
        else spreads.push(value);
      }
    }
    return template.attributes(loc.start.offset, named, spreads);
  }

  function visitComponent(element: Element) {
    const name = pascalCase(element.tag);
    const component = template.named(name);
    const declaration = modules.declarationOf(component);
    const imported = importOf(modules.ts, declaration);
    const path = declaration && imported && modules.pathOf(declaration, imported.module);
    const owner =
      path && /\.vue$/i.test(path) ? wrappers.inFile(path) : wrappers.inTemplates(imported?.name ?? name)[0];
    const call = () => ({
      site: template.site(element.loc.start.offset, element.loc.end.offset),
      given: attributesOf(element),
    });
    if (owner) return void reader.wrapped(call(), owner, name);
    const identified = identify(modules, component, 1);
    if (identified?.signature.property) reader.direct(call(), identified.signature, identified.sure);
  }

  const visitExpression = ({ start, end }: TemplateNode['loc']) => template.expression(start.offset, end.offset);

  // Nodes are told apart by their fields, as the enum of their types is not a public export.
  function visit(node: TemplateNode) {
    if ('content' in node && typeof node.content === 'object') visitExpression(node.content.loc);
    if (!('props' in node)) return;
    if (Number(node.tagType) === COMPONENT && /^[\w$-]+$/.test(node.tag)) visitComponent(node);
    for (const prop of node.props) if ('exp' in prop && prop.exp) visitExpression(prop.exp.loc);
    node.children.forEach(visit);
  }
  block.ast?.children.forEach(visit);
}
