import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { AwsClient } from 'aws4fetch';
import { findProgram, freePort } from './machine.ts';

const program = findProgram('weed');
const KEY = { access_key_id: 'test-key', secret_access_key: 'test-secret' };

export const hasS3 = program !== undefined;

/** SeaweedFS on loopback, with one bucket, and with its telemetry off. Call `stop` afterwards. */
export async function startS3() {
  const folder = mkdtempSync(join(tmpdir(), 'neuron-s3-'));
  const credentials = [{ accessKey: KEY.access_key_id, secretKey: KEY.secret_access_key }];
  const identities = [{ name: 'test', credentials, actions: ['Admin'] }];
  writeFileSync(join(folder, 's3.json'), JSON.stringify({ identities }));
  const free = new Set<number>();
  while (free.size < 8) free.add(await freePort());
  const ports = [...free];
  const flags = ['s3', 'master', 'volume', 'filer'].flatMap((part, index) => [
    `-${part}.port=${ports[index]}`,
    `-${part}.port.grpc=${ports[index + 4]}`,
  ]);
  const args = `server -dir=. -ip=127.0.0.1 -master.telemetry=false -master.peers=none -volume.max=50
    -s3 -s3.config=s3.json -s3.port.iceberg=0 -s3.localSocket=s3.sock -filer.localSocket=filer.sock`;
  const child = spawn(program!, [...args.split(/\s+/), ...flags], {
    cwd: folder,
    env: { HOME: folder },
    stdio: 'ignore',
  });
  const stop = async () => {
    if (child.kill('SIGKILL')) await once(child, 'exit');
    rmSync(folder, { recursive: true, force: true });
  };

  const url = `http://127.0.0.1:${ports[0]}/bucket`;
  const { access_key_id: accessKeyId, secret_access_key: secretAccessKey } = KEY;
  const client = new AwsClient({ accessKeyId, secretAccessKey, service: 's3', retries: 0 });
  const put = (path: string, body?: string) =>
    client.fetch(url + path, { method: 'PUT', body }).then(
      ({ ok }) => ok,
      () => false,
    );
  for (let attempt = 0; attempt < 400 && child.exitCode === null; attempt++) {
    await put('');
    if (await put('/ready', 'x'.repeat(10_000))) {
      const ask = async (query: string) => (await client.fetch(`${url}?${query}`)).text();
      return { settings: { url, ...KEY }, ask, put, stop };
    }
    await sleep(200);
  }
  await stop();
  throw new Error('SeaweedFS did not start.');
}
