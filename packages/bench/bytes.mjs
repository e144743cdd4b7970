// What a React app pays for a client, a provider and three read hooks.
import { gzipSync } from 'node:zlib';
import { bundle } from './bundle.mjs';
import { printTable } from './report.mjs';

const REACT = `export { FlagProvider, useFeature, useFeatureValue, useFeatureIsOn } from 'halyard-flags/react';`;

const halyardWith = (backend) => `
  export { createClient } from 'halyard-flags';
  export { ${backend} } from 'halyard-flags/growthbook';
  ${REACT}`;

const IMPORTS = {
  Halyard: halyardWith('growthbook'),
  'Halyard, first chunk with lazyBackend': `export { createClient, lazyBackend } from 'halyard-flags'; ${REACT}`,
  'Halyard, evaluating remotely': halyardWith('growthbookRemote'),
  'GrowthBook React': `export { GrowthBook, GrowthBookProvider, useFeature, useFeatureValue, useFeatureIsOn }
    from '@growthbook/growthbook-react';`,
  'Unleash React': `export { FlagProvider, useFlag, useVariant, useFlagsStatus } from '@unleash/proxy-client-react';`,
};

const rows = [];
for (const [name, contents] of Object.entries(IMPORTS)) {
  const script = await bundle(contents, ['react']);
  rows.push({ '': name, minified: Buffer.byteLength(script), gzipped: gzipSync(script, { level: 9 }).length });
}
printTable('Bytes, React apart', rows);
