/** @type {import('next').NextConfig} */
export default {
  // Without these, Next.js asks the network about upgrades and writes an AGENTS.md.
  agentRules: false,
  experimental: { agentUpgrade: false },
};
