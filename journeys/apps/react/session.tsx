import type { FlagClient } from 'halyard-flags';
import { FlagProvider } from 'halyard-flags/react';
import { createContext, use, useEffect, useState, type ReactNode } from 'react';
import { loadUser } from '../shared/account';
import type { Session } from '../shared/types';

const SessionContext = createContext<[Session, (user: Session) => void] | null>(null);

export const useSession = () => use(SessionContext)!;

export function SessionProvider({ client, children }: { client: FlagClient; children: ReactNode }) {
  const [user, setUser] = useState<Session>('pending');
  useEffect(() => void loadUser().then(setUser), []);
  return (
    <SessionContext value={[user, setUser]}>
      <FlagProvider client={client} context={user}>
        {children}
      </FlagProvider>
    </SessionContext>
  );
}
