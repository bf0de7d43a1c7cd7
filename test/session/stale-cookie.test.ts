import { expect, it } from 'vitest';
import { hasRedis, startRedis } from '../helpers/redis-server.ts';
import { SECRET, sessionApp } from './session-app.ts';

async function expectFoundBehind(stale: string, session: object) {
  const app = await sessionApp({ session: { secret: SECRET, ...session } });
  const [valid] = (await app.inject('/set/Ada')).cookies;
  const cookie = `neuron_session=${stale}; a=neuron_session; neuron_session=${valid!.value}`;
  const { body, cookies } = await app.inject({ url: '/get', headers: { cookie } });
  expect([body, cookies]).toEqual(['Ada', []]);
}

it('finds a session behind a stale cookie of the same name', () => expectFoundBehind('v1.old', {}));

it.skipIf(!hasRedis)('finds it in Redis too', async () => {
  const { port } = await startRedis();
  await expectFoundBehind('a'.repeat(43), { storage: 'redis', redis_port: port });
});
