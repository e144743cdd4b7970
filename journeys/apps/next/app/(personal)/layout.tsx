import { cookies } from 'next/headers';
import type { ReactNode } from 'react';
import { Values } from '@/flags/client';
import { Flags } from '@/flags/server';

export default async function Layout({ children }: { children: ReactNode }) {
  const name = (await cookies()).get('session')?.value.split('.')[0];
  return (
    <Flags>
      <Values user={name || 'visitor'} />
      {children}
    </Flags>
  );
}
