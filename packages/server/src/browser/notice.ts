import { OFF, withParameter, type Link } from '../links/token';

const BOX =
  'all:initial;position:fixed;z-index:2147483646;top:8px;left:0;right:0;margin:auto;width:fit-content;' +
  'max-width:calc(100vw - 48px);display:flex;gap:12px;padding:8px 16px;border:1px solid #a16207;border-radius:8px;' +
  'background:#fef3c7;color:#422006;font:14px/20px system-ui,sans-serif;box-shadow:0 2px 8px #0003';

function element<K extends keyof HTMLElementTagNameMap>(tag: K, style: string, ...children: (Node | string)[]) {
  const made = document.createElement(tag);
  // Unlike the attribute, this needs no exception in a Content Security Policy.
  made.style.cssText = style;
  made.append(...children);
  return made;
}

/** Tells the visitor that a link changes what they see, and offers the way out. Returns the undo. */
export function showNotice(overrides: Link['overrides']): () => void {
  const entries = Object.entries(overrides);
  const count = `A link overrides ${entries.length} flag${entries.length === 1 ? '' : 's'}`;
  const values = entries.map(([key, value]) =>
    element('div', 'font-family:monospace', `${key}: ${JSON.stringify(value)}`),
  );
  const details = element(
    'details',
    'max-height:50vh;overflow:auto;overflow-wrap:anywhere',
    element('summary', 'cursor:pointer', count),
    ...values,
  );
  const leave = element(
    'button',
    'align-self:start;padding:0;border:0;background:none;color:inherit;font:inherit;font-weight:600;' +
      'text-decoration:underline;white-space:nowrap;cursor:pointer',
    'Turn off',
  );
  // Without its fragment the address always loads, so that the server hears of it. Back must not lead to this page.
  leave.onclick = () => location.replace(withParameter(location.href.split('#', 1)[0]!, OFF));
  const box = element('aside', BOX, details, leave);
  box.setAttribute('aria-label', 'Flag overrides');

  const host = document.createElement('halyard-link');
  host.attachShadow({ mode: 'open' }).append(box);
  (document.body ?? document.documentElement).append(host);
  return () => host.remove();
}
