import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { decodeEntry } from '../../../src/cache/entry.ts';
import { digestOf, seal, unseal } from '../../../src/cache/storage/envelope.ts';
import { FileStorage } from '../../../src/cache/storage/file-storage.ts';
import { tempFolder } from '../../helpers/temp-folder.ts';

const MB = 1024 * 1024;

describe('file storage', () => {
  it('takes a torn, altered or foreign file for a miss', async () => {
    const folder = tempFolder();
    const storage = new FileStorage(folder, MB);
    await storage.write('key', Buffer.from('the whole page'), 60);
    const file = join(folder, readdirSync(folder)[0]!);
    const whole = readFileSync(file);
    const damaged = [
      ...Array.from(whole, (_, length) => whole.subarray(0, length)),
      Buffer.concat([whole.subarray(0, -4), Buffer.alloc(4)]),
      Buffer.from(whole.toString().replace('neuron-cache 1', 'neuron-cache 2')),
      seal('another key', Buffer.from('another page'), 60),
    ];

    for (const content of damaged) {
      writeFileSync(file, content);
      expect(await storage.read('key')).toBeUndefined();
    }
    rmSync(file);
    mkdirSync(file);
    expect(await storage.read('key')).toBeUndefined();
  });

  it('clears and collects only its own files', async () => {
    const foreign = ['.gitkeep', 'notes.cache', `${'a'.repeat(64)}.txt`, 'sub/page.html'];
    const folder = tempFolder(Object.fromEntries(foreign.map((name) => [name, 'mine'])));
    const storage = new FileStorage(folder, MB);
    await storage.write('key', Buffer.from('x'), 60);

    expect(await storage.gc()).toBe(0);
    await storage.clear();
    expect(readdirSync(folder, { recursive: true }).sort()).toEqual([...foreign, 'sub'].sort());
  });

  it('collects the temporary file of a process that died, but not one being written', async () => {
    const name = `${'a'.repeat(64)}.${'b'.repeat(16)}.tmp`;
    const folder = tempFolder({ [name]: 'half' });
    const storage = new FileStorage(folder, MB);
    await storage.gc();
    expect(readdirSync(folder)).toEqual([name]);

    vi.setSystemTime(Date.now() + 120_000);
    onTestFinished(() => void vi.useRealTimers());
    await storage.gc();
    expect(readdirSync(folder)).toEqual([]);
  });

  it('makes its folder at the first write, and again if it is removed', async () => {
    const folder = join(tempFolder(), 'café cache', 'views');
    const storage = new FileStorage(folder, MB);
    await storage.read('key');
    expect(existsSync(folder)).toBe(false);

    await storage.write('key', Buffer.from('one'), 60);
    rmSync(folder, { recursive: true });
    await storage.write('key', Buffer.from('two'), 60);
    expect(String(await storage.read('key'))).toBe('two');
  });
});

describe('the stored format', () => {
  it('opens version 1', async () => {
    const fixture = readFileSync(
      new URL('../../fixtures/formats/cache-entry-v1.cache', import.meta.url),
    );
    const storage = new FileStorage(tempFolder({ [`${digestOf('entry.1')}.cache`]: fixture }), MB);
    const entry = decodeEntry((await storage.read('entry.1'))!);

    expect(entry).toEqual({
      type: 'page',
      createdAt: 1767225600000,
      freshUntil: 4102444800000,
      expiresAt: 4102444800000,
      versions: [['post:1', 'b2f1']],
      meta: { headers: { 'content-type': 'text/html; charset=utf-8' } },
      body: Buffer.from('<h1>Café</h1>\n'),
    });
  });

  it('keeps any key and content, and reads any bytes without throwing', () => {
    const keeps = fc.property(fc.string({ unit: 'binary' }), fc.uint8Array(), (key, array) => {
      const content = Buffer.from(array);
      expect(unseal(seal(key, content, 60))).toEqual({ key, content, expired: false });
      expect(
        unseal(Buffer.concat([Buffer.from('neuron-cache 1 1 1 1\n'), content])),
      ).toBeUndefined();
      expect(decodeEntry(Buffer.concat([Buffer.from('neuron-entry 1 '), content]))).toBeUndefined();
    });
    fc.assert(keeps, { seed: 4 });
  });
});
