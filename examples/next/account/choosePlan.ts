'use server';

import { cookies } from 'next/headers';

export async function choosePlan(form: FormData) {
  (await cookies()).set('plan', String(form.get('plan')), { httpOnly: true, sameSite: 'lax' });
}
