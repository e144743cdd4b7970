export type User = { id: string; name: string; plan: string; org: string };

/** Who is signed in, as an app's state has it. */
export type Session = User | null | 'pending';

/** What an app learns at run time. One build therefore serves every test. */
export interface Settings {
  flagsUrl: string;
  /** The account API's address for a server. A browser finds it under `/account/`. */
  accountsUrl: string;
  timeout: number;
  /** One of an app's ways to be set up, as `projects.mjs` names them. */
  variant?: string;
  /** Whether the flag service evaluates the flags. Otherwise the app has the rules. */
  remote?: boolean;
  /** Whether the backend is behind `lazyBackend`. */
  lazy?: boolean;
  pollInterval?: number;
  /** Whether the browser has no backend. */
  serverOnly?: boolean;
  keys?: string[] | 'all';
  sticky?: boolean;
  /** Whether the site waits for the cookie `consent=yes`. */
  asksConsent?: boolean;
  cookieDomain?: string;
}
