export { createTestClient, type TestClient, type TestClientOptions } from './testClient';
export type { TestFlags } from './values';
