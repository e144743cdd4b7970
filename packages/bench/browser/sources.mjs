// The flag sources that several frameworks' pages use.
import { InMemoryProvider, OpenFeature } from '@openfeature/web-sdk';
import { createClient, localFlags } from 'halyard-flags';
import { CHANGING, payloadFor, user, valuesFor } from './stage.mjs';

const mapValues = (edition, make) =>
  Object.fromEntries(Object.entries(valuesFor(edition)).map(([key, value]) => [key, make(value)]));

export function halyardSource() {
  const backend = localFlags(payloadFor(0));
  return { client: createClient({ backend, context: user }), prepare: payloadFor, apply: backend.update };
}

export async function openFeatureSource() {
  const prepare = (edition) =>
    mapValues(edition, (value) => ({ variants: { only: value }, defaultVariant: 'only', disabled: false }));
  const provider = new InMemoryProvider(prepare(0));
  await OpenFeature.setProviderAndWait(provider);
  return { provider, prepare, apply: (flags) => provider.putConfiguration(flags) };
}

/** The floor: one of the framework's own cells for each flag, and a caller who knows which has changed. */
export function bareSource(createCell, write) {
  const cells = mapValues(0, createCell);
  return { cells, prepare: (edition) => valuesFor(edition)[CHANGING], apply: (value) => write(cells[CHANGING], value) };
}
