type Attribute = string | boolean | undefined | ((event: never) => unknown);

/** Makes an element. Strings become text nodes, so nothing is ever parsed as markup. Functions are `on…` listeners. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, Attribute> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name.slice(2), value as EventListener);
    else if (typeof value === 'string') element.setAttribute(name, value);
    else if (value) element.setAttribute(name, '');
  }
  element.append(...children);
  return element;
}

export const button = (label: string, onclick: () => unknown, attributes: Record<string, Attribute> = {}) =>
  h('button', { type: 'button', onclick, ...attributes }, label);

/** Leaves equal text alone, so that a selection survives and a live region stays quiet. */
export function setText(element: Element, text: string) {
  if (element.textContent !== text) element.textContent = text;
}

/** Makes these the element's children. Those that keep their order are not moved, and so keep the focus. */
export function setChildren(parent: Element, children: readonly Element[]) {
  const wanted = new Set(children);
  for (const child of [...parent.children]) if (!wanted.has(child)) child.remove();
  let next = parent.firstElementChild;
  for (const child of children) {
    if (child === next) next = child.nextElementSibling;
    else parent.insertBefore(child, next);
  }
}
