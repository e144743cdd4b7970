import type { SFCDescriptor, SFCTemplateBlock } from 'vue/compiler-sfc';
import { camelCase, pascalCase } from '../../scan/spelling';
import type { Document } from '../model/document';
import type { Span } from '../text/lines';

export type TemplateNode = NonNullable<SFCTemplateBlock['ast']>['children'][number];
export type Element = Extract<TemplateNode, { props: unknown }>;
export type Prop = Element['props'][number];
export type Directive = Extract<Prop, { modifiers: unknown }>;

// Nodes are told apart by their fields, as the enum of their types is not a public export.
export const isElement = (node: TemplateNode): node is Element => 'props' in node;
export const isDirective = (prop: Prop): prop is Directive => 'modifiers' in prop;

export const spanOf = ({ loc }: Pick<TemplateNode, 'loc'>): Span => ({ start: loc.start.offset, end: loc.end.offset });

export const directiveOf = (node: Element, names: RegExp) =>
  node.props.filter(isDirective).find(({ name }) => names.test(name));

/** A name that is no member and does not stand in a simple string; or such a string, which is skipped. */
const NAME = /'[\w .-]*'|(?<![\p{ID_Continue}$]|[^.]\.)[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;

/** Records every place at which a Vue file may use a name of its scripts. */
export function recordNames(document: Document, { template, styles }: SFCDescriptor) {
  function useCode(code: string, start: number) {
    for (const { 0: name, index } of code.matchAll(NAME)) document.useName(name, start + index);
  }

  function useTag(tag: string, offset: number) {
    const [name = ''] = tag.split('.');
    for (const each of new Set([name, camelCase(name), pascalCase(name)])) document.useName(each, offset);
  }

  function visit(node: TemplateNode) {
    if ('content' in node && typeof node.content === 'object')
      useCode(node.content.loc.source, spanOf(node.content).start);
    if (!isElement(node)) return;
    // The type of a plain HTML element is 0.
    if ((node.tagType as number) !== 0) useTag(node.tag, spanOf(node).start);
    for (const prop of node.props) {
      const { start } = spanOf(prop);
      if (!isDirective(prop)) {
        if (prop.value && (prop.name === 'ref' || prop.name === 'is'))
          useTag(prop.value.content.replace(/^vue:/, ''), start);
        continue;
      }
      const { name, arg, exp } = prop;
      document.useName(`v${pascalCase(name)}`, start);
      if (arg && (!exp || arg.loc.source.startsWith('[')))
        useCode(exp ? arg.loc.source : camelCase(arg.loc.source), start);
      if (exp) useCode(exp.loc.source, spanOf(exp).start);
    }
    node.children.forEach(visit);
  }

  for (const { content, loc } of styles) {
    for (const { 0: use, index } of content.matchAll(/v-bind\s*\(.*/g)) {
      document.useWords({ start: loc.start.offset + index, end: loc.start.offset + index + use.length });
    }
  }
  if (template?.src) document.hasUnseenTemplate = true;
  else if (template?.lang && template.lang !== 'html') document.hasUnseenTemplate = true;
  else template?.ast?.children.forEach(visit);
}
