// The browser's side of the account API.
import type { Settings, User } from './types';

async function call<T>(path: string, method = 'POST'): Promise<T> {
  const response = await fetch(`/account/${path}`, { method });
  if (!response.ok) throw new Error(`The account API has answered ${response.status}.`);
  return response.json();
}

export const loadSettings = () => call<Settings>('settings', 'GET');
export const loadUser = () => call<User | null>('me', 'GET').catch(() => call<User | null>('me', 'GET'));
export const logIn = (name: string) => call<User>(`login?name=${name}`);
export const logOut = () => call<null>('logout');
export const joinOrganisation = (name: string) => call<User>(`organisation?name=${name}`);

export function saveConsent(given: boolean) {
  document.cookie = `consent=${given ? 'yes' : 'no'}; Path=/`;
}
