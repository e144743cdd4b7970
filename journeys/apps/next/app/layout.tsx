import Link from 'next/link';
import Script from 'next/script';
import type { ReactNode } from 'react';
import { answerBanner, signIn, signOut, switchOrganisation } from './actions';

export const metadata = { icons: 'data:,' };

export default function RootLayout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body>
        <Script src="/account/settings.js" strategy="beforeInteractive" />
        <nav>
          <Link href="/">Home</Link>
          <Link href="/reports">Reports</Link>
          <Link href="/form">Form</Link>
          <Link href="/about">About</Link>
          <form>
            <button formAction={signIn.bind(null, 'ann')}>Sign in as Ann</button>
            <button formAction={signIn.bind(null, 'bob')}>Sign in as Bob</button>
            <button formAction={switchOrganisation}>Switch to Globex</button>
            <button formAction={signOut}>Sign out</button>
            <button formAction={answerBanner.bind(null, 'yes')}>Accept cookies</button>
            <button formAction={answerBanner.bind(null, 'no')}>Withdraw consent</button>
          </form>
        </nav>
        {children}
      </body>
    </html>
  );
}
