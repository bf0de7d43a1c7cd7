import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { runNeuron } from '../../helpers/run-neuron.ts';
import { hasS3, startS3 } from '../../helpers/s3-server.ts';
import { startScript } from '../../helpers/start-script.ts';
import { bootFiles, ON, onDisk, SENDING, TICKETS } from './helpers.ts';
import { behavesAsAStore } from './store-contract.ts';

const MEGABYTES = Number(process.env.TEST_FILE_MEGABYTES ?? 320);
const MOST_GROWTH = 200;

/** Writes a file, downloads it from the application, and prints how far the process has grown. */
const STREAMING = `
  import { get } from 'node:http';
  import { boot } from 'neuron-mvc';
  const app = await boot('config');
  const site = await app.fastify.listen({ host: '127.0.0.1', port: 0 });
  await app.files.put('large', 'to load the libraries');
  const before = process.resourceUsage().maxRSS;
  await app.files.put('large', (async function* () {
    for (let count = 0; count < ${MEGABYTES} * 16; count++) yield Buffer.alloc(2 ** 16, count);
  })());
  let bytes = 0;
  for await (const chunk of await new Promise((got) => get(site + '/file?key=large', got))) bytes += chunk.length;
  console.log('Result', bytes / 2 ** 20, Math.round((process.resourceUsage().maxRSS - before) / 1024));
  await app.close();`;

/** Is killed with a new file stored, an old one not yet removed, and a write under way. */
const CRASHING = `
  import { boot, transaction, withTenant } from 'neuron-mvc';
  import { Logo, Note, Ticket } from './app/models/ticket.js';
  const app = await boot('config');
  await app.migrate();
  await app.files.put('own', 'by key');
  const ticket = await Ticket.create({ title: 'a', photo: new Blob(['1']), documents: [new Blob(['2'])] });
  const note = await Note.create({ scan: new Blob(['3']) });
  await note.delete();
  const logo = await withTenant(7, () => Logo.create({ teamId: 7, image: new Blob(['4']) }));
  console.log('Named', [ticket.photo, ticket.documents[0], note.scan, logo.image].map(({ path }) => path).join());
  await transaction(async () => {
    await ticket.update({ photo: new Blob(['orphan']) });
    await app.files.put('own', (async function* () {
      yield 'half';
      await new Promise((printed) => process.stdout.write('Orphan ' + ticket.photo.path + '\\n', printed));
      process.kill(process.pid, 'SIGKILL');
    })());
  });`;

const asVariables = (settings: object) =>
  Object.fromEntries(
    Object.entries(settings).map(([key, value]) => [`FILES_${key.toUpperCase()}`, value]),
  );

async function streamsInBoundedMemory(settings: object) {
  const { stdout, stderr } = await startScript(STREAMING, {
    files: SENDING,
    env: asVariables(settings),
  }).ended;
  const [, size, growth] = /Result (\d+) (\d+)/.exec(stdout) ?? [];
  if (process.env.TEST_FILE_MEGABYTES)
    console.log(`${size} MB passed, and memory grew by ${growth} MB.`);
  expect(Number(size), stderr).toBe(MEGABYTES);
  expect(Number(growth)).toBeLessThan(MOST_GROWTH);
}

async function crash(settings: object) {
  const env = asVariables(settings);
  const { ended, folder } = startScript(CRASHING, { files: TICKETS, env });
  const { stdout, stderr } = await ended;
  const [named, orphan] = [/Named (\S+)/, /Orphan (\S+)/].map((line) => line.exec(stdout)?.[1]);
  expect(orphan, stderr).toBeDefined();
  const sweep = async (...flags: string[]) => {
    const { stdout, stderr } = await runNeuron(folder, ['files:sweep', ...flags], { env });
    return stdout + stderr;
  };
  return { folder, named: named!.split(','), orphan, sweep };
}

describe('files in a folder, in a process', { timeout: 300_000 }, () => {
  it('pass in bounded memory', () => streamsInBoundedMemory({}));

  it('are swept after a crash', async () => {
    const { folder, named, orphan, sweep } = await crash({});
    expect(await sweep()).toContain('Deleted 0 files.');
    expect(await sweep('--hours', '0', '--dry-run')).toContain(`${orphan}\n`);
    expect(await sweep('--hours', '0')).toContain('Deleted 2 files.');
    expect(onDisk(folder)).toEqual([...named, 'own'].sort());
  });
});

describe.skipIf(!hasS3)('files in S3', { timeout: 300_000 }, () => {
  let s3: Awaited<ReturnType<typeof startS3>>;
  let count = 0;
  beforeAll(async () => {
    s3 = await startS3();
  }, 120_000);
  afterAll(() => s3?.stop());

  behavesAsAStore(() => bootFiles({ ...s3.settings, prefix: `app/${count++}` }));

  it('leaves no parts of a failed write', async () => {
    const app = await bootFiles(s3.settings);
    const failing = async function* () {
      yield Buffer.alloc(9 * 2 ** 20);
      expect(await s3.ask('uploads')).toContain('<Key>broken</Key>');
      throw new Error('The source broke.');
    };
    await expect(app.files.put('broken', failing())).rejects.toThrow('The source broke.');
    expect(await s3.ask('uploads')).not.toContain('<Key>broken</Key>');
  });

  it.each(['access_key_id', 'secret_access_key'])('throws for a wrong %s', async (key) => {
    const { files } = await bootFiles({ ...s3.settings, [key]: 'wrong' });
    const calls = [(key: string) => files.put(key, 'x'), files.get, files.exists, files.delete];
    for (const call of calls)
      await expect(call('ready')).rejects.toThrow(/^S3 refused .*403.*Check the access key/);
    expect((await fetch(await files.url('ready'))).status).toBe(403);
  });

  it('pass in bounded memory', () => streamsInBoundedMemory(s3.settings));

  it('are swept after a crash, past the first page of a listing', async () => {
    const { named, orphan, sweep } = await crash({ ...s3.settings, prefix: 'swept' });
    for (let from = 0; from < 1000; from += 50) {
      const names = Array.from({ length: 50 }, (_, index) => `0-${from + index}`);
      await Promise.all(
        names.map((name) => s3.put(`/swept/_neuron/attachments/tickets/photo/${name}`)),
      );
    }
    const output = await sweep('--hours', '0');
    expect(output).toContain(`${orphan}\n`);
    expect(output).toContain('Deleted 1001 files.');
    const left = [...(await s3.ask('list-type=2&prefix=swept/')).matchAll(/<Key>swept\/(.*?)</g)];
    expect(left.map(([, key]) => key).sort()).toEqual([...named, 'own'].sort());
  });
});

describe('a store that falters', () => {
  it('is tried three times, and then named', async () => {
    const answers = [503, 500, 200, 503, 503, 503];
    const server = createServer((_request, response) => {
      const status = answers.shift();
      if (status) response.writeHead(status).end();
    });
    await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
    onTestFinished(() => void server.close().closeAllConnections());
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/bucket`;
    const settings = { url, access_key_id: 'a', secret_access_key: 'b' };
    const { files } = await bootFiles(settings, ON);
    await files.put('a', 'x');
    await expect(files.put('a', 'x')).rejects.toThrow('S3 refused PUT /a: 503.');
    expect(answers).toEqual([]);
    const hasty = await bootFiles({ ...settings, timeout: 0.1 }, ON);
    await expect(hasty.files.get('a')).rejects.toThrow('0.1 s passed (files.timeout)');
  });
});
