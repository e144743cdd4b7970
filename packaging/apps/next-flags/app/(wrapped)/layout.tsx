import type { ReactNode } from 'react';
import { Flags } from '../../flags/server';

export default function Layout({ children }: { children: ReactNode }) {
  return <Flags>{children}</Flags>;
}
