// The shop's own login, which knows nothing of flags. A real one would ask a server.
import { users, type User } from './data';

const KEY = 'shop:customer';

/** The customer who was signed in when the page was last open. */
export const restoreSession = (): User | null => users.find(({ id }) => id === localStorage.getItem(KEY)) ?? null;

export const saveSession = (user: User | null) => localStorage.setItem(KEY, user?.id ?? '');
