import { useFeature } from 'halyard-flags/react';
import { Navigate, redirect } from 'react-router';
import { server } from '../flags.server';
import type { Route } from './+types/lounge';

export async function loader({ request }: Route.LoaderArgs) {
  if ((await server.forRequest(request)).isOff('reports')) throw redirect('/');
}

export default function Lounge() {
  const { off, errorCode } = useFeature('reports');
  if (off && errorCode !== 'PROVIDER_NOT_READY') return <Navigate to="/" replace />;
  return <h1>Lounge</h1>;
}
