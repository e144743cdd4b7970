'use client';
import { createClient } from 'halyard-flags';
import { FlagProvider, useFeatureValue } from 'halyard-flags/react';
import { useState } from 'react';

export function Flags({ snapshot, children }) {
  const [client] = useState(() => createClient({ bootstrap: snapshot, autoStart: false }));
  return <FlagProvider client={client}>{children}</FlagProvider>;
}

export const Greeting = () => <h1>{useFeatureValue('greeting', 'none')}</h1>;
