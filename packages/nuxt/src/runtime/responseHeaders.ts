import type { ServerResponse } from 'node:http';

/** The headers of Node's response, in the web's shape. Once they have left, a change is dropped. */
export function headersOf(response: ServerResponse) {
  const all = (name: string) => [response.getHeader(name) ?? []].flat().map(String);
  const set = (name: string, value: string | string[]) =>
    void (response.headersSent || response.setHeader(name, value));
  return {
    get: (name: string) => all(name).join(', ') || null,
    getSetCookie: () => all('set-cookie'),
    set,
    append: (name: string, value: string) => set(name, [...all(name), value]),
    delete: (name: string) => void (response.headersSent || response.removeHeader(name)),
  };
}
