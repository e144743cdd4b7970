import { redirect } from 'react-router';
import { server } from '../flags.server';
import type { Route } from './+types/lounge';

export async function loader({ request }: Route.LoaderArgs) {
  if ((await server.forRequest(request)).isOff('reports')) throw redirect('/');
}

export default function Lounge() {
  return <h1>Lounge</h1>;
}
