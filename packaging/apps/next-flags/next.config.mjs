import { createRequire } from 'node:module';

const major = parseInt(createRequire(import.meta.url)('next/package.json').version);

// Keeps every route compiled in `next dev`.
const onDemandEntries = { maxInactiveAge: 3_600_000, pagesBufferLength: 99 };

/** @type {import('next').NextConfig} */
export default major < 16
  ? { onDemandEntries }
  : {
      cacheComponents: !!process.env.NEXT_PUBLIC_CACHE_COMPONENTS,
      partialPrefetching: !!process.env.NEXT_PUBLIC_CACHE_COMPONENTS,
      // Without these, Next.js asks the network about upgrades and writes an AGENTS.md.
      agentRules: false,
      experimental: { agentUpgrade: false },
    };
