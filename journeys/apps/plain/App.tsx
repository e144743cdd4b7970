import { providerProps, type PageFlags } from 'halyard-flags/browser';
import { FlagProvider, useFlagClient } from 'halyard-flags/react';
import { loadUser, saveConsent } from '../shared/account';
import { commonOptions, consent } from '../shared/ssr';
import { Experiments, Values } from '../shared/Values';

export interface PageProps {
  title: string;
  flags: PageFlags;
}

const options = { ...commonOptions, consent, context: loadUser };

function ConsentBanner() {
  const client = useFlagClient();
  function answer(given: boolean) {
    saveConsent(given);
    client.setStorage(given);
  }
  return (
    <>
      <button onClick={() => answer(true)}>Accept cookies</button>
      <button onClick={() => answer(false)}>Withdraw consent</button>
    </>
  );
}

export const App = ({ title, flags }: PageProps) => (
  <FlagProvider {...providerProps(options, flags)}>
    <ConsentBanner />
    <Values />
    <h1>{title}</h1>
    {title === 'Experiments' && <Experiments />}
  </FlagProvider>
);
