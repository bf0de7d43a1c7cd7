import { compare } from '../harness/compare.js';

export async function limits(stage, options) {
  const path = '/limited/42';
  const extraHeaders = ['x-ratelimit-limit', 'x-ratelimit-remaining', 'x-ratelimit-reset'];
  const contenders = [
    { name: 'Off', server: await stage.neuron({ RATE_LIMIT_ENABLED: false }), path },
  ];
  const url = await stage.redis();
  for (const name of ['Memory', 'File', 'Redis']) {
    const server = await stage.neuron({ RATE_LIMIT_STORAGE: name, RATE_LIMIT_REDIS_URL: url });
    contenders.push({ name, server, path, extraHeaders });
  }
  await compare('JSON behind a rate limit', contenders, options);
}
