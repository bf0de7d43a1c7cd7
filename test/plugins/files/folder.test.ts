import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { bootError } from '../../helpers/boot-app.ts';
import { bootFiles, contentOf, ON, onDisk } from './helpers.ts';
import { behavesAsAStore } from './store-contract.ts';

describe('files in a folder', () => {
  behavesAsAStore(() => bootFiles());

  it('lets no key leave the folder, and leaves nothing of a failed write', async () => {
    const app = await bootFiles();
    const keys = [
      '',
      '..',
      '../x',
      'a/../../x',
      '/etc/x',
      'a//b',
      'a/',
      './a',
      'a\0',
      '\ud800',
      '_NEURON/x',
      'x'.repeat(801),
      undefined as never,
    ];
    for (const key of keys) {
      for (const call of [app.files.get, app.files.exists, app.files.delete, app.files.url])
        await expect(call(key)).rejects.toMatchObject({ code: 'E_INVALID_FILE_KEY' });
      await expect(app.files.put(key, 'x')).rejects.toMatchObject({ code: 'E_INVALID_FILE_KEY' });
    }
    await app.files.put('a', 'x');
    await expect(app.files.put('a/b', 'x')).rejects.toThrow('both a file and a folder');
    expect(onDisk(app.basePath)).toEqual(['a']);
    expect(readdirSync(join(app.basePath, 'storage'))).toEqual(['files']);
  });

  it('takes a name that is too long for the disk, and reads what lay there before', async () => {
    const app = await bootFiles();
    const key = '語'.repeat(255);
    await app.files.put(key, 'long');
    expect(await contentOf(app, key)).toBe('long');
    mkdirSync(join(app.basePath, 'storage/files/old'));
    writeFileSync(join(app.basePath, 'storage/files/old/é 1.txt'), 'old');
    expect(await contentOf(app, 'old/é 1.txt')).toBe('old');
    expect(await app.files.exists('old')).toBe(false);
    await expect(app.files.get('old')).rejects.toMatchObject({ status: 404 });
  });

  it('gives absolute links under system.url', async () => {
    const yaml = 'system: { plugins: [files], url: "https://shop.example/de" }';
    const app = await bootFiles({}, { 'config/neuron.yaml': yaml });
    expect(await app.files.url('a')).toMatch(/^https:\/\/shop\.example\/de\/_files\?token=/);
  });

  it.each([
    ['file:public/files', 'lies in the folder of static files'],
    ['s3://bucket', 'must be a folder'],
    ['http://127.0.0.1:1/bucket', 'needs files.access_key_id'],
  ])('does not boot with the address %s', async (url, message) => {
    expect(await bootError(ON, { settings: { files: { url } } })).toContain(message);
  });
});
