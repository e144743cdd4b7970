import type { ReactNode } from 'react';
import { Announcement } from '../../components/Announcement';
import { FlagActivity } from '../../components/FlagActivity';
import { Navigation } from '../../components/Navigation';
import { Flags } from '../../flags/server';

export default function DashboardLayout({ children }: { children: ReactNode }) {
  return (
    <Flags>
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
