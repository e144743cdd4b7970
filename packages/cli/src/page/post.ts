import { API } from './api';

/** Calls the server, and rejects with its own words for a refusal. */
export async function post<T>(route: string, body: unknown): Promise<T> {
  const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  const response = await fetch(`${API}/${route}`, request).catch(() => {
    throw new Error('The server does not answer. Is halyard serve still running?');
  });
  const reply = (await response.json()) as T & { error?: string };
  if (!response.ok) throw new Error(reply.error);
  return reply;
}
