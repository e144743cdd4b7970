export default { output: 'export', agentRules: false, experimental: { agentUpgrade: false } };
