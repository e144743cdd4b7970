// The script that the Playwright helpers add to every document. It brings its own rule engine, so an app needs none.
import type { Harness } from 'halyard-flags';
import { createFollower, type Follower } from './follower';
import type { PageGlobals, Plan } from './messages';
import { replaceable } from './replaceable';

type Binding = (report: string) => Promise<string | undefined>;

const globals = window as PageGlobals & { __TEST_FEATURES__?: unknown };

function createHarness(): Harness & PageGlobals['__HALYARD__'] {
  // Taken before zone.js patches it, so that reporting starts no change detection.
  const soon = queueMicrotask.bind(window);
  const followers: Follower[] = [];
  const backends: ((rules: Plan['rules']) => void)[] = [];
  let plan: Plan | undefined;
  let scheduled = false;
  let delivered: Promise<void> | undefined;

  /** Reads the init scripts' plans only when one is needed, by which time they have all run. */
  function adopt(offered?: string) {
    const before = plan;
    for (const text of [...(globals.__HALYARD_PLANS__?.splice(0) ?? []), ...(offered ? [offered] : [])]) {
      const next = JSON.parse(text) as Plan;
      if (!plan || next.version > plan.version) plan = next;
    }
    if (!plan || plan === before) return;
    if (JSON.stringify(plan.rules) !== JSON.stringify(before?.rules)) for (const serve of backends) serve(plan.rules);
    for (const follower of followers) follower.follow(plan);
  }

  async function deliver(binding: Binding | undefined, report: unknown) {
    try {
      // The answer brings a plan that was made while this document was loading.
      adopt(await binding?.(JSON.stringify(report)));
    } catch {
      // The test has ended.
    }
  }

  function flush() {
    scheduled = false;
    if (!plan) return;
    const binding = Reflect.get(window, plan.binding) as Binding | undefined;
    for (const follower of followers) delivered = deliver(binding, follower.report(plan));
  }

  function schedule() {
    if (!scheduled) soon(flush);
    scheduled = true;
  }

  return {
    backend(original) {
      adopt();
      const { backend, serve } = replaceable(original, plan?.rules);
      backends.push(serve);
      return backend;
    },
    attach(client) {
      const follower = createFollower(client, globals.__TEST_FEATURES__, schedule);
      followers.push(follower);
      if (plan) follower.follow(plan);
      schedule();
    },
    async sync(offered) {
      adopt(offered);
      flush();
      await delivered;
    },
  };
}

globals.__HALYARD__ ??= createHarness();
