import { test } from '@playwright/test';

/** Prints a warning, and adds it to the report of the running test. */
export function warn(message: string) {
  console.warn(`[halyard] ${message}`);
  try {
    test.info().annotations.push({ type: 'warning', description: message });
  } catch {
    // The plain functions also serve scripts, where no test is running.
  }
}
