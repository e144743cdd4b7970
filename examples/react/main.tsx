import { FlagProvider } from 'halyard-flags/react';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { client } from '../shared/client';
import { App } from './App';

createRoot(document.getElementById('app')!).render(
  <StrictMode>
    <FlagProvider client={client}>
      <App />
    </FlagProvider>
  </StrictMode>,
);
