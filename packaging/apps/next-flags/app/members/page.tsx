import { cookies } from 'next/headers';
import { redirect } from 'next/navigation';
import { Boundary } from '../../components/Boundary';
import { Button } from '../../components/Button';
import { FeatureFlag, Flags } from '../../flags/server';

async function signOut(form: FormData) {
  'use server';
  (await cookies()).delete('user');
  if (form.get('to')) redirect(String(form.get('to')));
}

export default function Members() {
  return (
    <FeatureFlag flag="beta" redirect="/plain">
      <Flags>
        <h1>Members</h1>
        <Boundary>
          <Button />
        </Boundary>
        <form action={signOut}>
          <input name="to" aria-label="Then" />
          <button>Sign out</button>
        </form>
      </Flags>
    </FeatureFlag>
  );
}
