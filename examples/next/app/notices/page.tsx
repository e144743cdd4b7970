import { FeatureFlag } from 'halyard-flags/react';
import Link from 'next/link';
import { Suspense } from 'react';
import { Announcement } from '../../components/Announcement';
import { Flags } from '../../flags/Flags';

/** A static page: it is built with no user and no flags, and the browser loads them. */
export default function Notices() {
  return (
    <main className="narrow">
      <h1>Notices</h1>
      <Flags>
        <Suspense fallback={<p>Checking…</p>}>
          <FeatureFlag flag="announcement" suspend fallback={<p>Nothing to report.</p>}>
            <Announcement />
          </FeatureFlag>
        </Suspense>
      </Flags>
      <Link href="/">Back to the dashboard</Link>
    </main>
  );
}
