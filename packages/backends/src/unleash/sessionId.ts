import type { BackendHost } from 'halyard-flags';

/** Where Unleash's own SDK keeps the id. Reusing it keeps anonymous users in their buckets when an app moves over. */
const UNLEASH_KEY = 'unleash:repository:sessionId';
const OWN_KEY = 'halyard:v1:unleash-session-id';

function parse(stored: string | null | undefined): string | undefined {
  try {
    const id: unknown = JSON.parse(stored ?? 'null');
    return (typeof id === 'string' && id) || typeof id === 'number' ? String(id) : undefined;
  } catch {
    return undefined;
  }
}

/** Returns a function that gives this browser's session id, and stores a new one as soon as there is a storage. */
export function sessionIds(host: BackendHost): () => string {
  let id: string | undefined;
  return () => {
    const storage = host.storage();
    const stored = parse(storage?.getItem(UNLEASH_KEY)) ?? parse(storage?.getItem(OWN_KEY));
    id = stored ?? id ?? String(Math.floor(Math.random() * Number.MAX_SAFE_INTEGER));
    if (!stored) storage?.setItem(OWN_KEY, JSON.stringify(id));
    return id;
  };
}
