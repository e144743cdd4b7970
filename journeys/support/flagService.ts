import { evaluateFeatures } from '@growthbook/proxy-eval';
import { faults, faultyServer, type Fault } from '../../test-support/faultyServer';
import { FLAGS } from './flags';

const HEADERS = { 'x-sse-support': 'enabled' };

/** A GrowthBook service with a stream. It hands out the rules, and evaluates them with GrowthBook's own evaluator. */
export async function flagService() {
  let features: object = FLAGS;
  let changed = false;
  const server = await faultyServer(() => ({ headers: HEADERS, body: { features } }));

  const answer: Fault = async (response, rules) => {
    const { method, body } = server.requests.at(-1)!;
    if (method === 'GET') return faults.reply(rules)(response, rules);
    const evaluated = await evaluateFeatures({ ...JSON.parse(body), payload: { features }, forcedFeatures: new Map() });
    faults.reply({ headers: HEADERS, body: evaluated })(response, rules);
  };
  server.fault = answer;

  return {
    url: server.url,
    close: server.close,
    requests: server.requests,
    /** Whether a test has changed the flags or caused an outage. */
    hasChanged: () => changed,

    /** Serves the usual flags with these changes, and pushes them. */
    publish(changes: object) {
      changed = true;
      features = { ...FLAGS, ...changes };
      server.write(`event: features\ndata: ${JSON.stringify({ features })}\n\n`);
    },

    /** The number of open streams of servers, which send no `Origin`, or of browsers. */
    openStreams: (from: 'server' | 'browser') =>
      server.streamRequests.filter(({ closed, headers }) => !closed && !!headers.origin === (from === 'browser'))
        .length,

    /** Ends the streams, and answers every request with this status, or not at all. */
    fail(status: number | 'hang') {
      changed = true;
      server.fault = server.streamFault = status === 'hang' ? faults.hang : faults.reply({ status });
      server.endStreams();
    },

    recover() {
      server.fault = answer;
      server.streamFault = undefined;
    },
  };
}
