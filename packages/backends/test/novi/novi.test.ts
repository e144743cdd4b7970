import { novi } from 'halyard-flags/novi';
import { faults } from '../../../../test-support/faultyServer';
import { type Adapter, backendContract } from '../contract';
import { mapStorage, scenarios } from '../contract/harness';

const adapter: Adapter = {
  create: (url, options) => novi({ url: `${url}/`, ...options }),
  answer: (flags, { method, url, headers, body }) => {
    if (method !== 'POST' || url !== '/evaluatedFlags' || headers['content-type'] !== 'application/json') {
      return { status: 404 };
    }
    const activations = [{ id: 1, name: 'Testers', class_name: 'UserList', config: body }];
    return { body: Object.entries(flags).map(([name, status], id) => ({ id, name, status, activations })) };
  },
  malformed: [{ name: 'a', status: true }, [1, 2], [{ id: 1 }]],
  userOf: ({ body }) => JSON.parse(body).id,
};

backendContract('novi', adapter);

const scenario = scenarios(adapter);

scenario('posts the context as it is', async ({ ready, server }) => {
  const context = { seed: 7, variant: 'A', currentDateTime: '11/25/2023 12:00 AM' };
  await ready({ context });
  expect(JSON.parse(server.requests[0].body)).toEqual(context);
});

scenario('takes a null status as off and names with spaces, from the cache too', async ({ ready, connect, server }) => {
  const body = [
    { name: 'Date Activated Feature', status: true },
    { name: 'No Activations', status: null },
    { name: 'odd', status: 'yes' },
  ];
  server.fault = faults.reply({ body });
  const storage = mapStorage();
  for (const client of [await ready({ storage }), connect({ storage })]) {
    expect(client.isOn('Date Activated Feature')).toBe(true);
    expect(client.getFeature('No Activations', true)).toMatchObject({ value: false, errorCode: undefined });
    expect(client.getFeature('odd').errorCode).toBe('PARSE_ERROR');
    expect(client.getFeature('unknown').errorCode).toBe('FLAG_NOT_FOUND');
  }
});

test('needs a url', () => expect(() => novi({} as never)).toThrow('novi() needs the option url'));
