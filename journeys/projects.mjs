// Playwright's projects for this folder: one builds an app, and one runs the tests on it.
const BUILDS = ['nuxt', 'next', 'angular', 'react', 'vue', 'plain'];

/** The apps that are tested. `build` is their folder in `apps`, and `variant` says how that build is run. */
const APPS = {
  react: { build: 'react', tests: ['journeys'] },
  vue: { build: 'vue', tests: ['journeys'] },
  angular: { build: 'angular', variant: 'in-browser', tests: ['journeys'] },
  'angular-ssr': { build: 'angular', tests: ['journeys', 'consent', 'servers'] },
  next: { build: 'next', tests: ['journeys', 'consent', 'servers'] },
  nuxt: { build: 'nuxt', tests: ['journeys', 'consent', 'servers'] },
  'nuxt-state': { build: 'nuxt', variant: 'user-from-state', tests: ['journeys', 'consent'] },
  plain: { build: 'plain', tests: ['servers'] },
};

export const journeyProjects = [
  ...BUILDS.map((build) => ({
    name: `build-${build}`,
    testDir: 'journeys',
    testMatch: 'build.setup.ts',
    timeout: 900_000,
    use: { build },
  })),
  ...Object.entries(APPS).map(([name, { tests, ...use }]) => ({
    name: `journeys-${name}`,
    testDir: 'journeys',
    testMatch: tests.map((file) => `${file}.spec.ts`),
    dependencies: [`build-${use.build}`],
    use,
  })),
];
