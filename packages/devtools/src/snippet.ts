import type { Model } from './panelState';

/** A JSON value as source code. In an object literal a plain `__proto__` key would set the prototype. */
function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value !== 'object' || !value) return JSON.stringify(value ?? null);
  const members = Object.entries(value).map(member);
  return members.length ? `{ ${members.join(', ')} }` : '{}';
}

function member([key, value]: [string, unknown]) {
  const name = key === '__proto__' ? `[${literal(key)}]` : /^[A-Za-z_$][\w$]*$/.test(key) ? key : literal(key);
  return `${name}: ${literal(value)}`;
}

/** A Playwright test that opens this page with the values that it has read, and with every override. */
export function toSnippet({ client, inspector }: Model, url: string): string {
  const read = inspector.used().filter(({ errorCode }) => !errorCode);
  const values = new Map([...read.map(({ flagKey, value }) => [flagKey, value] as const), ...inspector.overrides()]);
  const isHeld = client.status !== 'ready';
  return [
    'import { test } from "halyard-flags/playwright";',
    '',
    'test.use({',
    '  featureFlags: {',
    ...[...values].map((entry) => `    ${member(entry)},`),
    '  },',
    '});',
    '',
    `test(${literal(`${new URL(url).pathname} with these flags`)}, async ({ page${isHeld ? ', flags' : ''} }) => {`,
    ...(isHeld ? [`  await flags.holdStatus(${literal(client.status)});`] : []),
    `  await page.goto(${literal(url)});`,
    '});',
    '',
  ].join('\n');
}
