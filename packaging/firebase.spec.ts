import { expect } from '@playwright/test';
import { test } from './freshApp';

test("Firebase's server template gives a snapshot @matrix", async ({ app }) => {
  // The optional dependencies are Firestore and Storage.
  await app.install(['firebase-admin@13.9.0', '--omit=optional']);
  app.copy('firebase');
  expect(JSON.parse(await app.run('node render.mjs'))).toEqual([
    [50, true],
    [10, true],
  ]);
});
