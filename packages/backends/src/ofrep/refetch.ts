import { isRecord } from '../../../rules/src';
import type { ServerEvent } from '../../../transport/src';

/**
 * For an event that asks for a new evaluation, the query that names its version, which may be empty. The `type` in
 * its data decides, whatever the event is called.
 */
export function refetchQuery({ data }: ServerEvent): string | undefined {
  try {
    const message: unknown = JSON.parse(data);
    if (!isRecord(message) || message.type !== 'refetchEvaluation') return;
    const version = Object.entries({ flagConfigEtag: message.etag, flagConfigLastModified: message.lastModified });
    const named = version.filter(([, value]) => typeof value === 'string' || typeof value === 'number');
    return named.length ? `?${new URLSearchParams(Object.fromEntries(named) as Record<string, string>)}` : '';
  } catch {
    // A heartbeat, or a kind of message that we do not know.
  }
}
