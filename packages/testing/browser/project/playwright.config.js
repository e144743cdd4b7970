// A user's project, which `../project.spec.ts` copies and runs against the built package.
import { defineConfig } from '@playwright/test';

export default defineConfig({
  testMatch: '*.e2e.*',
  workers: 1,
  use: {
    baseURL: process.env.SITE,
    launchOptions: JSON.parse(process.env.LAUNCH),
    featureFlags: { limit: 1, elsewhere: 2 },
  },
});
