import { resolve } from 'node:path';

export default {
  // The app is built in `.cache/journeys/next/next`, and has Next.js from the project's root.
  turbopack: { root: resolve(import.meta.dirname, '../../../..') },
  // Without these, Next.js asks the network about upgrades and writes an AGENTS.md.
  agentRules: false,
  experimental: { agentUpgrade: false },
};
