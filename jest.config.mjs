import { entries, specifier } from './scripts/entries.mjs';

const moduleNameMapper = Object.fromEntries(
  Object.entries(entries).map(([name, source]) => [`^${specifier(name)}$`, `<rootDir>/packages/${source}`]),
);
const swc = ['@swc/jest', { jsc: { target: 'es2022', transform: { react: { runtime: 'automatic' } } } }];
const common = { moduleNameMapper, roots: ['<rootDir>/packages'], testMatch: ['**/*.test.{ts,tsx}'] };

// Tests run in Node unless their file starts with a `@jest-environment jsdom` comment. Angular's need its compiler:
// they are those in `packages/angular`, and any file named `*.angular.test.ts`.
export default {
  testTimeout: 20_000,
  // Concurrent tests are those that mostly wait for timers.
  maxConcurrency: 25,
  projects: [
    {
      ...common,
      displayName: 'kit',
      transform: { '\\.tsx?$': swc },
      testPathIgnorePatterns: ['<rootDir>/packages/angular/', '\\.angular\\.test\\.ts$'],
    },
    {
      // The build shortens private names, so the core's tests also run on what is shipped.
      displayName: 'built',
      roots: ['<rootDir>/packages/core'],
      testMatch: ['**/*.test.ts'],
      testPathIgnorePatterns: ['decide'],
      transform: { '\\.ts$': swc },
    },
    {
      ...common,
      displayName: 'angular',
      testEnvironment: 'jsdom',
      testMatch: ['<rootDir>/packages/angular/**/*.test.ts', '**/*.angular.test.ts'],
      transform: { '\\.(ts|mjs|js)$': ['jest-preset-angular', { tsconfig: '<rootDir>/tsconfig.json' }] },
      transformIgnorePatterns: ['node_modules/(?!.*\\.mjs$)'],
    },
  ],
};
