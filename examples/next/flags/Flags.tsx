'use client';

import { createClient } from 'halyard-flags';
import { FlagProvider, type FlagProviderProps } from 'halyard-flags/react';
import { useState } from 'react';
import { clientOptions } from './options';

/** Gives Client Components their flags. The client opens nothing until the provider has mounted in a browser. */
export function Flags(props: Omit<FlagProviderProps, 'client'>) {
  const [client] = useState(() => createClient({ ...clientOptions, context: props.context, autoStart: false }));
  return <FlagProvider client={client} {...props} />;
}
