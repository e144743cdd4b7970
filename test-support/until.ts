/** Retries `check` until it stops throwing and gives anything but `false`. Past `timeout` it throws the last failure. */
export async function until(check: () => unknown, timeout = 10_000) {
  const deadline = Date.now() + timeout;
  for (;;) {
    let failure: unknown;
    try {
      if ((await check()) !== false) return;
      failure = new Error(`Still false after ${timeout} ms: ${check}`);
    } catch (error) {
      failure = error;
    }
    if (Date.now() > deadline) throw failure;
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}
