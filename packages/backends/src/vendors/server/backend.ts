import type { Backend, FlagSet } from 'halyard-flags';
import { toUser } from '../sdk/user';
import type { Attributes, User } from '../sdk/vendor';

const NO_FLAGS: FlagSet = { keys: () => [], evaluate: () => undefined };

/** A backend over an SDK that evaluates for any user that it is given. `needed` is a member that the SDK must have. */
export function serverBackend(name: string, needed: unknown, ask: (user: User) => FlagSet | Promise<FlagSet>): Backend {
  if (!needed) throw new TypeError(`${name}() needs an instance of the vendor's server SDK.`);

  async function load(context: Attributes) {
    const user = toUser(context);
    try {
      return await ask(user);
    } catch (error) {
      // Some SDKs refuse a user without an id. That is no outage, and must not keep other users from their flags.
      throw user.id ? error : Object.assign(Object(error) as Error, { final: true });
    }
  }

  return {
    connect(host) {
      let current: Attributes;
      let running = false;

      async function refresh() {
        const context = current;
        if (!running) return;
        try {
          // A client that only makes readers has no user to ask about.
          const hasUser = !host.isDefaultVisitor?.(context) && Object.keys(context).length > 0;
          host.publish(hasUser ? await load(context) : NO_FLAGS, { context });
        } catch (error) {
          if (context === current) host.fail(error as Error, true);
        }
      }

      return {
        name,
        load,
        refresh,
        start() {
          running = true;
          void refresh();
        },
        stop() {
          running = false;
        },
        setContext(context) {
          current = context;
          void refresh();
        },
      };
    },
  };
}
