import { buildApp } from './support/builds.mjs';
import { test } from './support/fixtures';

test('the app builds', ({ build }) => buildApp(build));
