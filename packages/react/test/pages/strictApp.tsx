import { createClient } from 'halyard-flags';
import { growthbook } from 'halyard-flags/growthbook';
import { FlagProvider, useFeatureValue, useFlagClient } from 'halyard-flags/react';
import { StrictMode, Suspense, useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';

const query = new URLSearchParams(location.search);
const exposures: unknown[] = [];
// Counted here, because a request that is aborted at once may never reach the server.
const requests: string[] = [];
const counted: typeof fetch = (url, init) => (requests.push(String(url)), fetch(url, init));

function connect(autoStart: boolean) {
  const backend = growthbook({ apiHost: query.get('flags')!, clientKey: 'key', fetch: counted });
  return createClient({ backend, context: { id: 'u1' }, timeout: 60_000, autoStart });
}

const outside = query.get('client') === 'module' && connect(true);

function Reader() {
  const client = useFlagClient();
  useEffect(() => client.on('exposure', ({ result }) => exposures.push(result.value)), [client]);
  return useFeatureValue('cta', 'none', { suspend: query.has('suspend') });
}

function App() {
  const [client] = useState(() => outside || connect(false));
  return (
    <FlagProvider client={client}>
      <Suspense fallback="waiting">
        <Reader />
      </Suspense>
    </FlagProvider>
  );
}

const root = createRoot(document.getElementById('app')!);
root.render(
  <StrictMode>
    <App />
  </StrictMode>,
);
Object.assign(window, { exposures, requests, root });
