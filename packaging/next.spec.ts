import { test } from './freshApp';
import { builtInAnOutage, development, exported, production } from './next/scenarios';
import { furnish, generate } from './next/site';

const SETUPS = {
  'Next.js 14': { major: 14 },
  'Next.js 15': { major: 15 },
  'Next.js 16': { major: 16 },
  'Next.js 16 with cacheComponents': { major: 16, cacheComponents: true },
};

for (const [name, setup] of Object.entries(SETUPS)) {
  const scenarios = {
    production,
    development,
    ...(setup.major === 16 && { 'built in an outage': builtInAnOutage }),
    ...(name === 'Next.js 16' && { 'as a static export': exported }),
  };
  for (const [title, run] of Object.entries(scenarios)) {
    test(`${name}, ${title}`, { tag: '@matrix' }, async ({ app, tarball, browser }) => {
      await generate(app, tarball, setup);
      furnish(app, setup);
      await run(app, setup, browser);
    });
  }
}
