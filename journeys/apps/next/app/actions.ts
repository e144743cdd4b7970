'use server';

import { revalidatePath } from 'next/cache';
import { cookies } from 'next/headers';
import { redirect } from 'next/navigation';
import { settings } from '@shared/ssr';

async function call(path: string) {
  const headers = { cookie: String(await cookies()) };
  return fetch(`${settings.accountsUrl}/account/${path}`, { method: 'POST', headers });
}

export async function signIn(name: string) {
  const response = await call(`login?name=${name}`);
  (await cookies()).set('session', /session=([^;]*)/.exec(response.headers.get('set-cookie')!)![1]);
  redirect('/reports');
}

export async function switchOrganisation() {
  await call('organisation?name=globex');
  revalidatePath('/form');
}

export async function signOut() {
  await call('logout');
  (await cookies()).delete('session');
  redirect('/about');
}

export async function answerBanner(answer: string) {
  (await cookies()).set('consent', answer);
}
