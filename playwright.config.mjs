import { defineConfig } from '@playwright/test';
import { journeyProjects } from './journeys/projects.mjs';
import { launchOptions } from './scripts/chromium.mjs';

// Each spec starts the servers that it needs, on free loopback ports.
export default defineConfig({
  testMatch: '**/*.spec.ts',
  fullyParallel: true,
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  timeout: 60_000,
  expect: { timeout: 10_000 },
  reporter: 'dot',
  use: { launchOptions: launchOptions() },
  projects: [
    { name: 'packages', testDir: 'packages' },
    { name: 'examples', testDir: 'examples' },
    { name: 'packaging', testDir: 'packaging', timeout: 900_000 },
    ...journeyProjects,
  ],
});
