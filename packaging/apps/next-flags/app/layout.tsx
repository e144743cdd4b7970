import Link from 'next/link';
import type { ReactNode } from 'react';

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body>
        <nav>
          {['hooks', 'gate', 'plain', 'landing', 'account'].map((name) => (
            <Link key={name} href={`/${name}`}>
              {name}
            </Link>
          ))}
        </nav>
        {children}
      </body>
    </html>
  );
}
