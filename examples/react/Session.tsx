import { FlagProvider } from 'halyard-flags/react';
import { createContext, useState, type ReactNode } from 'react';
import { client } from '../shared/client';
import type { User } from '../shared/data';
import { restoreSession, saveSession } from '../shared/session';

export const SessionContext = createContext({ user: null as User | null, change: saveSession });

/** Holds the signed-in customer, whom the flags follow. */
export function Session({ children }: { children: ReactNode }) {
  const [user, setUser] = useState(restoreSession);

  function change(next: User | null) {
    saveSession(next);
    setUser(next);
  }

  return (
    <SessionContext value={{ user, change }}>
      <FlagProvider client={client} context={user}>
        {children}
      </FlagProvider>
    </SessionContext>
  );
}
