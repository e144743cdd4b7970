import { FeatureFlag } from 'halyard-flags/react';
import Link from 'next/link';
import { Suspense } from 'react';
import { Announcement } from '../../components/Announcement';
import { Provider } from '../../flags/client';

/** A static page: it is built with no user and no flags, and the browser loads them. */
export default function Notices() {
  return (
    <main className="narrow">
      <h1>Notices</h1>
      <Provider>
        <Suspense fallback={<p>Checking…</p>}>
          <FeatureFlag flag="announcement" suspend fallback={<p>Nothing to report.</p>}>
            <Announcement />
          </FeatureFlag>
        </Suspense>
      </Provider>
      <Link href="/">Back to the dashboard</Link>
    </main>
  );
}
