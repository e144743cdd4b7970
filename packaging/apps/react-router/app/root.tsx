import { providerProps } from 'halyard-flags/browser';
import { mountDevtools } from 'halyard-flags/devtools';
import { FlagProvider } from 'halyard-flags/react';
import { useEffect } from 'react';
import { Link, Outlet, Scripts } from 'react-router';
import type { Route } from './+types/root';
import { options } from './flags';
import { server } from './flags.server';

export const middleware: Route.MiddlewareFunction[] = [server.middleware];

export async function loader({ request }: Route.LoaderArgs) {
  return { flags: (await server.forRequest(request)).forPage() };
}

export default function App({ loaderData }: Route.ComponentProps) {
  const props = providerProps(options, loaderData.flags);
  useEffect(() => (import.meta.env.DEV ? mountDevtools(props.client) : undefined), [props.client]);
  return (
    <html lang="en">
      <head>
        <link rel="icon" href="data:," />
      </head>
      <body>
        <Link to="/">Home</Link> <Link to="/about">About</Link> <Link to="/lounge">Lounge</Link>
        <FlagProvider {...props}>
          <Outlet />
        </FlagProvider>
        <Scripts />
      </body>
    </html>
  );
}
