import type { ReactNode } from 'react';
import { Announcement } from '../../components/Announcement';
import { FlagActivity } from '../../components/FlagActivity';
import { Navigation } from '../../components/Navigation';
import { Flags } from '../../flags/Flags';
import { getFlags } from '../../flags/server';

export default async function DashboardLayout({ children }: { children: ReactNode }) {
  const flags = await getFlags();
  return (
    <Flags context={flags.context} bootstrap={flags.dehydrate()}>
      <div className="shell">
        <aside>
          <p className="brand">Tally</p>
          <Navigation />
          <FlagActivity />
        </aside>
        <main>
          <Announcement />
          {children}
        </main>
      </div>
    </Flags>
  );
}
