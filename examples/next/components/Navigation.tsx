'use client';

import Link from 'next/link';
import { usePathname } from 'next/navigation';

const pages = { '/': 'Overview', '/plans': 'Plans', '/notices': 'Notices', '/welcome': 'Welcome' };

export function Navigation() {
  const current = usePathname();
  return (
    <nav>
      {Object.entries(pages).map(([href, name]) => (
        <Link key={href} href={href} prefetch aria-current={href === current ? 'page' : undefined}>
          {name}
        </Link>
      ))}
    </nav>
  );
}
