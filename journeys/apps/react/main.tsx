import { createClient } from 'halyard-flags';
import { connectRouter, FeatureFlag, requireFlag } from 'halyard-flags/react';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { createBrowserRouter, RouterProvider } from 'react-router';
import { loadSettings } from '../shared/account';
import { backendFor } from '../shared/backend';
import { logEvents } from '../shared/log';
import { Layout } from './Layout';
import { SessionProvider } from './session';

const settings = await loadSettings();
const client = createClient({ backend: backendFor(settings), timeout: settings.timeout, context: 'pending' });
logEvents(client);

const keepOpen = { updateOnConfigurationChanged: false };
const form = (
  <FeatureFlag flag="editor" {...keepOpen}>
    <h1>Form</h1>
    <input aria-label="Draft" />
  </FeatureFlag>
);

const router = createBrowserRouter([
  {
    element: <Layout />,
    hydrateFallbackElement: <Layout />,
    children: [
      { path: '/', element: <h1>Home</h1> },
      { path: '/about', element: <h1>About</h1> },
      { path: '/reports', element: <h1>Reports</h1>, loader: requireFlag(client, 'reports', { redirect: '/' }) },
      { path: '/form', element: form, loader: requireFlag(client, 'editor', { redirect: '/', ...keepOpen }) },
    ],
  },
]);
connectRouter(client, router);

createRoot(document.getElementById('app')!).render(
  <StrictMode>
    <SessionProvider client={client}>
      <RouterProvider router={router} />
    </SessionProvider>
  </StrictMode>,
);
