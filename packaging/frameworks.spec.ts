// The newest version of each framework runs in `npm test`; the oldest, tagged `@matrix`, in `npm run test:matrix`.
import { existsSync, renameSync } from 'node:fs';
import { expect } from '@playwright/test';
import { asLocked, test } from './freshApp';

const OLDEST_TYPESCRIPT = 'typescript@5.0.4';
const ANGULAR = ['core', 'common', 'compiler', 'compiler-cli', 'platform-browser', 'cli'].map(
  (name) => `@angular/${name}`,
);

/** The resolution that older projects have, and that knows no `exports`. */
const resolveAsNode10 = (app) => app.edit('tsconfig.json', '"bundler"', '"node"');

async function react(app, packages) {
  app.copy('react', 'flags.ts', 'tsconfig.json');
  await app.install([...packages, ...asLocked('vite')]);
  const strangers = ['@angular', 'vue', '@playwright', 'rxjs', '@openfeature'];
  expect(strangers.filter((name) => existsSync(app.path('node_modules', name)))).toEqual([]);
  await app.run('tsc --noEmit');
  resolveAsNode10(app);
  await app.run('tsc --noEmit && vite build');
}

async function vue(app, packages) {
  app.copy('vue', 'flags.ts', 'tsconfig.json');
  await app.install([...packages, ...asLocked('vite')]);
  await app.run('tsc --noEmit && vite build');
}

async function next(app, packages) {
  app.copy('next');
  await app.install(packages);
  await app.run('next build');
}

async function angular(app, packages, options = '') {
  app.copy('angular', 'flags.ts', 'tsconfig.json');
  await app.install([...packages, ...asLocked('rxjs', 'tslib')]);
  if (options) {
    app.edit('angular.json', '@angular/build', '@angular-devkit/build-angular');
    resolveAsNode10(app);
  }
  await app.run(`ng build ${options}`);
  renameSync(app.path('built/browser'), app.path('dist'));
}

const NEWEST = {
  'Vite with React': (app) =>
    react(app, asLocked('react', 'react-dom', '@types/react', '@types/react-dom', 'typescript')),
  'Vite with Vue': (app) => vue(app, asLocked('vue', 'typescript')),
  'Next.js': (app) => next(app, asLocked('next', 'react', 'react-dom')),
  Angular: (app) => angular(app, asLocked(...ANGULAR, '@angular/build', 'typescript')),
};

const OLDEST = {
  'React 18.0': (app) =>
    react(app, ['react@18.0.0', 'react-dom@18.0.0', '@types/react@18.2', '@types/react-dom@18.2', OLDEST_TYPESCRIPT]),
  'Vue 3.3': (app) => vue(app, ['vue@3.3.0', OLDEST_TYPESCRIPT]),
  'Next.js 14': (app) => next(app, ['next@14', 'react@18', 'react-dom@18']),
  'Angular 17.0': (app) => {
    const packages = [...ANGULAR, '@angular-devkit/build-angular'].map((name) => `${name}@17.0`);
    return angular(app, [...packages, 'zone.js@0.14', 'typescript@5.2'], '-c zone');
  },
};

for (const [builds, tag] of [
  [NEWEST, []],
  [OLDEST, ['@matrix']],
] as const) {
  for (const [name, build] of Object.entries(builds)) {
    test(`${name}: a fresh app builds and shows its flag`, { tag: [...tag] }, async ({ app, page }) => {
      await build(app);
      const errors = [];
      page.on('pageerror', (error) => errors.push(error));
      page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
      const server = await app.serve();
      try {
        await page.goto(server.url);
        await expect(page.getByRole('heading')).toHaveText('ahoy');
        expect(errors).toEqual([]);
      } finally {
        await server.close();
      }
    });
  }
}
