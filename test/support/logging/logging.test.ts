import { existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import {
  createLogger,
  type LoggerContext,
  type LoggerSettings,
} from '../../../src/support/logging/create-logger.ts';
import { builtModule } from '../../helpers/start-node.ts';
import { startScript } from '../../helpers/start-script.ts';
import { tempFolder } from '../../helpers/temp-folder.ts';

function open(settings: Partial<LoggerSettings> = {}, context: Partial<LoggerContext> = {}) {
  const { basePath = tempFolder() } = context;
  const { log, close } = createLogger(
    { level: 'info', destination: 'file', file: 'logs/app.log', format: undefined, ...settings },
    { development: false, ...context, basePath },
  );
  onTestFinished(close);
  const lines = () => readFileSync(join(basePath, 'logs/app.log'), 'utf8').trimEnd().split('\n');
  return { log, lines, entries: () => lines().map((line) => JSON.parse(line)) };
}

describe('the log', () => {
  it('appends JSON lines at once, from its level up', () => {
    const { log, entries } = open(
      { level: 'warn' },
      { basePath: tempFolder({ 'logs/app.log': '{"msg":"old"}\n' }) },
    );
    log.info('quiet');
    log.warn({ order: 7 }, 'late');
    expect(entries()).toMatchObject([{ msg: 'old' }, { level: 40, order: 7, msg: 'late' }]);
  });

  it('follows a rotation that renames the file, and loses no line', async () => {
    const basePath = tempFolder();
    const { log, entries } = open({}, { basePath });
    const [current, rotated] = [join(basePath, 'logs/app.log'), join(basePath, 'logs/app.log.1')];
    renameSync(current, rotated);
    let written = 0;
    const logAndLook = () => {
      log.info(String(++written));
      return existsSync(current);
    };
    await expect.poll(logAndLook, { timeout: 5000 }).toBe(true);

    expect(entries()).toMatchObject([{ msg: String(written) }]);
    expect(readFileSync(rotated, 'utf8').split('\n')).toHaveLength(written);
  });

  it('is plain in development, with a stack indented below its line', () => {
    const { log, lines } = open({}, { development: true, requestId: () => 'r1' });
    log.info({ order: 7, note: 'two words', time: 'noon', level: 'high' }, 'paid');
    log.error({ err: Object.assign(new Error('boom'), { code: 'E_X' }) }, 'failed');
    const [first, second, third, fourth] = lines();
    expect(first).toMatch(
      /^\d{4}-.*Z INFO {2}\[r1\] paid order=7 note="two words" time=noon level=high$/,
    );
    expect(second).toMatch(/ERROR \[r1\] failed err={"code":"E_X"}$/);
    expect([third, fourth]).toEqual(['    Error: boom', expect.stringMatching(/^ {8}at /)]);
  });

  it.each(['plain', 'json'] as const)("lets no user's text forge a %s line", (format) => {
    const { log, lines } = open({ format });
    const forged = 'x\r\n2030-01-01 FATAL forged \u001b[2J';
    log.info({ [forged]: forged, err: new Error(forged) }, forged);
    expect(lines().filter((line) => !line.startsWith('    '))).toHaveLength(1);
    expect(lines().join('')).not.toMatch(/\p{Cc}/u);
  });

  it('carries the id of the current request, once', () => {
    let id: string | undefined;
    const { log, lines } = open({}, { requestId: () => id });
    log.info('outside');
    id = 'r1';
    log.info('inside');
    log.child({ reqId: 'r1' }).info('child');
    expect(lines().map((line) => line.split('"reqId":"r1"').length - 1)).toEqual([0, 1, 1]);
  });

  it.each(['plain', 'json'] as const)(
    'redacts secrets at any depth and in any case, as %s',
    (format) => {
      const { log, lines } = open({ format });
      log.info({
        headers: {
          Cookie: 'hunter2',
          authorization: 'hunter2',
          'set-cookie': ['hunter2'],
          accept: 'kept',
        },
      });
      log.info({
        a: [{ b: { newPassword: 'hunter2', password_confirmation: 'hunter2', passenger: 'kept' } }],
      });
      log.child({ apiKey: 'hunter2' }).info({ url: '/in?user[password]=hunter2&page=kept' });
      log.error(new Error('postgres://me:hunter2@kept/db refused'));
      log.info('GET /reset?token=hunter2&page=kept');
      expect(lines().join()).not.toContain('hunter2');
      expect(lines().filter((line) => !line.startsWith(' ') && line.includes('kept'))).toHaveLength(
        5,
      );
    },
  );

  it('leaves the object that was logged as it is', () => {
    const body = { password: 'hunter2' };
    open().log.info({ body });
    expect(body.password).toBe('hunter2');
  });

  it('names a file that it cannot open', () => {
    expect(() => open({}, { basePath: tempFolder({ logs: 'a file' }) })).toThrow(
      /logging.file: cannot open .*app.log/,
    );
  });

  const script = (settings: object) => `
    import { createLogger } from '${builtModule('support/logging/create-logger.js')}';
    const settings = { level: 'info', format: 'plain', ...${JSON.stringify(settings)} };
    const { log } = createLogger(settings, { basePath: '.' });
    log.info('one');
    log.info('two');
    process.exit(0);`;

  it('loses no line to a sudden exit', async () => {
    const child = startScript(script({ destination: 'stdout' }));
    expect(await child.ended).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/one\n.*two\n$/),
    });
  });

  it.skipIf(!existsSync('/dev/full'))('goes to standard error while the disk is full', async () => {
    const { code, stderr } = await startScript(script({ destination: 'file', file: '/dev/full' }))
      .ended;
    expect(code).toBe(0);
    expect(stderr).toMatch(/^Cannot write to \/dev\/full: ENOSPC.*\n.*one\n.*two\n$/);
  });
});
