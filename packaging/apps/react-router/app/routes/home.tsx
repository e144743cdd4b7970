import { useFeatureValue } from 'halyard-flags/react';
import { server } from '../flags.server';
import type { Route } from './+types/home';

export const loader = async ({ request }: Route.LoaderArgs) => (await server.forRequest(request)).anonymousId;

export default function Home({ loaderData }: Route.ComponentProps) {
  return (
    <>
      <h1>{useFeatureValue('checkout', 'fallback')}</h1>
      <p>{useFeatureValue('greeting', 'fallback')}</p>
      <output>{loaderData}</output>
    </>
  );
}
