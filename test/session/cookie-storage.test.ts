import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { bootInMode } from '../../src/application/boot.ts';
import { appFolder, bootError, closeAndReadLog } from '../helpers/boot-app.ts';
import { projectRoot } from '../helpers/machine.ts';
import { builtModule } from '../helpers/start-node.ts';
import { startScript } from '../helpers/start-script.ts';
import { tempFolder } from '../helpers/temp-folder.ts';
import { visitor } from '../helpers/visitor.ts';
import { SECRET, sessionApp } from './session-app.ts';

const NEWER = 'another secret, as long as the first';

async function adaAt(app) {
  const ada = visitor(app);
  await ada.get('/set/Ada-Lovelace');
  return ada;
}

describe('a session in a cookie', () => {
  it('cannot be read or altered by its holder', async () => {
    const app = await sessionApp({ session: { secret: SECRET } });
    const { cookie } = await adaAt(app);
    const sealed = Buffer.from(cookie!.split('.')[1], 'base64url');
    expect(sealed.toString('latin1')).not.toContain('Lovelace');
    for (let index = 0; index < sealed.length; index += 7) {
      const altered = Buffer.from(sealed);
      altered[index] ^= 1;
      const forged = visitor(app, `neuron_session=v1.${altered.toString('base64url')}`);
      expect(await forged.text('/get')).toBe('undefined');
    }
  });

  it('survives a change of secret, and moves to the new one', async () => {
    const { cookie } = await adaAt(await sessionApp({ session: { secret: SECRET } }));
    const during = await sessionApp({ session: { secret: NEWER, previous_secrets: [SECRET] } });
    const after = await sessionApp({ session: { secret: NEWER } });
    const ada = visitor(during, cookie);
    expect(await ada.text('/get')).toBe('Ada-Lovelace');
    expect(await visitor(after, ada.cookie).text('/get')).toBe('Ada-Lovelace');
    expect(await visitor(after, cookie).text('/get')).toBe('undefined');
  });

  it('that would overflow is an error, and the old one stays', async () => {
    const app = await sessionApp();
    const ada = visitor(app);
    await ada.get(`/set/${'a'.repeat(2900)}`);
    expect((await ada.get(`/set/${'b'.repeat(3100)}`)).statusCode).toBe(500);
    expect(await ada.text('/get')).toBe('a'.repeat(2900));
    const [{ err }] = (await closeAndReadLog(app)).filter((line) => line.err);
    expect(err.code).toBe('E_SESSION_TOO_LARGE');
    expect(err.message).toMatch(/cookie of 4\d{3} bytes.*session\.storage to redis/);
  });

  it('counts as ended when it holds a type that is no longer registered', async () => {
    class Money {}
    const settings = { session: { secret: SECRET } };
    const before = await sessionApp(settings, {
      pay: ({ session }) => session.set('name', new Money()),
    });
    before.synth.register('Money', { type: Money, dehydrate: () => 1, hydrate: () => new Money() });
    const ada = visitor(before);
    await ada.get('/pay');
    const after = await sessionApp(settings);
    expect(await visitor(after, ada.cookie).text('/get')).toBe('undefined');
    expect(JSON.stringify(await closeAndReadLog(after))).toContain('could not be read');
  });

  it('opens in format 1', async () => {
    vi.useFakeTimers({ toFake: ['Date'], now: new Date('2026-01-02') });
    onTestFinished(() => void vi.useRealTimers());
    const file = join(projectRoot, 'test/fixtures/formats/session-cookie-v1.txt');
    const app = await sessionApp({ session: { secret: SECRET } });
    const ada = visitor(app, readFileSync(file, 'utf8').trim());
    expect(await ada.text('/page')).toBe('Ada|&lt;Saved&gt;');
  });
});

describe('the secret', () => {
  it('is generated at the first write, into a private file that git ignores', async () => {
    const app = await sessionApp();
    await visitor(app, `neuron_session=v1.${'A'.repeat(99)}`).get('/page');
    expect(existsSync(join(app.basePath, 'storage'))).toBe(false);

    const { cookie } = await adaAt(app);
    await adaAt(app);
    const folder = join(app.basePath, 'storage/session');
    expect(readdirSync(folder).sort()).toEqual(['.gitignore', 'secret']);
    expect(readFileSync(join(folder, '.gitignore'), 'utf8')).toBe('*\n');
    expect(statSync(join(folder, 'secret')).mode & 0o777).toBe(0o600);

    const secret = readFileSync(join(folder, 'secret'), 'utf8').trim();
    const elsewhere = await sessionApp({ session: { secret } });
    expect(await visitor(elsewhere, cookie).text('/get')).toBe('Ada-Lovelace');
    const log = await closeAndReadLog(app);
    expect(log.filter(({ msg }) => /SESSION_SECRET.*several hosts/.test(msg))).toHaveLength(1);
    expect(JSON.stringify(log)).not.toContain(secret);
  });

  it('is the same for processes that make it at once', { timeout: 60_000 }, async () => {
    const shared = tempFolder({});
    const source = `
      import { SecretFile } from ${JSON.stringify(builtModule('session/secret-file.js'))};
      process.stdin.once('data', () => {
        const obtain = (_, index) => new SecretFile(process.argv[2] + '/' + index, { warn() {} }).obtain();
        console.log(Array.from({ length: 40 }, obtain).join());
        process.stdin.destroy();
      });
      console.error('ready');`;
    const workers = [1, 2, 3].map(() => startScript(source, { args: [shared] }));
    await Promise.all(workers.map((worker) => worker.printed(/ready/)));
    for (const worker of workers) worker.process.stdin.write('go');
    const outputs = await Promise.all(workers.map(async ({ ended }) => (await ended).stdout));
    expect(outputs[0]).toMatch(/^[\da-f]{64},/);
    expect(new Set(outputs).size).toBe(1);
  });

  it('is asked for by name where it cannot be written', async () => {
    const app = await sessionApp();
    writeFileSync(join(app.basePath, 'storage'), 'not a folder');
    expect(await visitor(app).text('/page')).toBe('nobody|');
    expect((await app.inject('/set/Ada')).statusCode).toBe(500);
    const [{ err }] = (await closeAndReadLog(app)).filter((line) => line.err);
    expect(err.message).toMatch(/cannot be kept in .*Set session\.secret \(SESSION_SECRET\)/);
  });

  it.each([
    [{ SESSION_SECRET: SECRET }, false],
    [{}, true],
  ])('needs no file with %j when offline is %s', async (env, offline) => {
    const setup = (app) => app.route({ route: '/' }, ({ session }) => session.set('a', 1));
    const { app } = await bootInMode(join(appFolder(), 'config'), { env, setup }, { offline });
    onTestFinished(() => app.close());
    expect((await app.inject('/')).cookies).toHaveLength(1);
    expect(existsSync(join(app.basePath, 'storage'))).toBe(false);
  });

  it.each(['SESSION_SECRET', 'SESSION_PREVIOUS_SECRETS'])(
    'is refused when short in %s, without being shown',
    async (variable) => {
      const message = await bootError({}, { env: { [variable]: 'hunter2' } });
      expect(message).toContain('32 characters or more');
      expect(message).not.toContain('hunter2');
    },
  );
});
