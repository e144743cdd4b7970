// The script that the Playwright helpers add to every document. It brings its own rule engine, so an app needs none.
// The app's copy of the core is minified, so this uses only the client's public members and what `Harness` hands over.
import type { Harness } from 'halyard-flags';
import { createFollower, type Follower } from './follower';
import type { PageGlobals, Plan } from './messages';
import { createReads } from './reads';
import { replaceable } from './replaceable';
import { yieldStreams } from './streams';

type Binding = (report: string) => Promise<string | undefined>;

const globals = window as PageGlobals;

function createHarness(): Harness & PageGlobals['__HALYARD__'] {
  // Taken before zone.js patches it, so that reporting starts no change detection.
  const soon = queueMicrotask.bind(window);
  const followers: Follower[] = [];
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
    if (plan && plan !== before) for (const follower of followers) follower.follow(plan);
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

  yieldStreams(() => plan && (Reflect.get(window, plan.idleBinding) as (() => unknown) | undefined)?.());

  return {
    join({ backend, hooks = [] }) {
      adopt();
      const source = replaceable(backend, plan?.rules);
      const reads = createReads(schedule);
      return {
        backend: source.backend,
        hooks: [...hooks, reads.hook],
        attach(client, overrides, exposures, on, hold) {
          const pageValues = window.__TEST_FEATURES__;
          const follower = createFollower({ client, overrides, exposures, hold, source, reads, pageValues });
          followers.push(follower);
          on('activity', schedule);
          on('update', schedule);
          if (plan) follower.follow(plan);
          schedule();
        },
      };
    },
    async sync(offered) {
      adopt(offered);
      flush();
      await delivered;
    },
  };
}

globals.__HALYARD__ ??= createHarness();
