import { cookies } from 'next/headers';
import { Boundary } from '../../../components/Boundary';
import { Button } from '../../../components/Button';
import { getFlags } from '../../../flags/server';

async function signIn(form: FormData) {
  'use server';
  // A read before the change must not be what the next render gets.
  await getFlags();
  (await cookies()).set('user', String(form.get('user')));
}

async function User() {
  return <p data-testid="user">{String((await getFlags()).context.id)}</p>;
}

export default function Account() {
  return (
    <form action={signIn}>
      <h1>Account</h1>
      <input name="user" aria-label="User" />
      <button>Sign in</button>
      <Boundary>
        <User />
        <Button />
      </Boundary>
    </form>
  );
}
