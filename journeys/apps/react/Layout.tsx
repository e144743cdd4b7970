import { Link, Outlet, useNavigate } from 'react-router';
import { joinOrganisation, logIn, logOut } from '../shared/account';
import { nameOf } from '../shared/log';
import { Values } from '../shared/Values';
import { useSession } from './session';

export function Layout() {
  const [user, setUser] = useSession();
  const navigate = useNavigate();

  async function signIn(name: string) {
    setUser(await logIn(name));
    navigate('/reports');
  }

  async function signOut() {
    setUser(await logOut());
    navigate('/about');
  }

  return (
    <>
      <nav>
        <Link to="/">Home</Link>
        <Link to="/reports">Reports</Link>
        <Link to="/form">Form</Link>
        <Link to="/about">About</Link>
        <button onClick={() => signIn('ann')}>Sign in as Ann</button>
        <button onClick={() => signIn('bob')}>Sign in as Bob</button>
        <button onClick={() => joinOrganisation('globex').then(setUser)}>Switch to Globex</button>
        <button onClick={signOut}>Sign out</button>
      </nav>
      <Values user={nameOf(user)} />
      <Outlet />
    </>
  );
}
