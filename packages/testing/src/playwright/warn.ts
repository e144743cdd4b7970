import { test, type TestInfo } from '@playwright/test';

/** The running test. The plain functions also serve scripts, which have none. */
export function runningTest(): TestInfo | undefined {
  try {
    return test.info();
  } catch {
    return undefined;
  }
}

/** Prints a warning, and adds it to the report of the running test. */
export function warn(message: string) {
  console.warn(`[halyard] ${message}`);
  runningTest()?.annotations.push({ type: 'warning', description: message });
}
