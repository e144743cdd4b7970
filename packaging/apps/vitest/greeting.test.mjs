import { createTestClient } from 'halyard-flags/testing';
import { expect, test } from 'vitest';

test('a test client follows its flags', () => {
  const client = createTestClient({ greeting: 'ahoy' });
  expect(client.getValue('greeting', 'none')).toBe('ahoy');
  client.setFlags({ greeting: 'avast' });
  expect(client.getValue('greeting', 'none')).toBe('avast');
});
