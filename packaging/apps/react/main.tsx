import { FeatureFlag, FlagProvider, useFeatureValue } from 'halyard-flags/react';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { openClient } from './flags';

function Greeting() {
  const greeting: string = useFeatureValue('greeting', 'none');
  return <h1>{greeting}</h1>;
}

// @ts-expect-error -- no such flag
export const misspelt = <FeatureFlag flag="baner" />;

createRoot(document.getElementById('app')!).render(
  <StrictMode>
    <FlagProvider client={openClient()}>
      <FeatureFlag flag="banner">
        <Greeting />
      </FeatureFlag>
    </FlagProvider>
  </StrictMode>,
);
