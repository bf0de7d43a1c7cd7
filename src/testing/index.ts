export { bootForTest, type TestApplication, type TestOptions } from './boot-for-test.ts';
export type { RecordedEvents } from './recorded-events.ts';
export type { RequestOptions, TestClient } from './test-client.ts';
export type { TestResponse } from './test-response.ts';
