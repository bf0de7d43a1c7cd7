import { join } from 'node:path';
import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { Settings } from '../../src/config/settings.ts';
import { EnvironmentSource } from '../../src/config/sources/environment-source.ts';
import { IniSource } from '../../src/config/sources/ini-source.ts';
import { MemorySource } from '../../src/config/sources/memory-source.ts';
import { YamlSource } from '../../src/config/sources/yaml-source.ts';
import { tempFolder } from '../helpers/temp-folder.ts';
import { typeCheck } from '../helpers/type-check.ts';
import { load } from './load.ts';

describe('Settings', () => {
  it('falls back along a chain of any sources', () => {
    const folder = tempFolder({
      'a.ini': '[own]\na = ini\nb = ini',
      'a.yaml': 'own: { b: yaml, c: yaml }',
    });
    const sources = [
      new EnvironmentSource({ OWN_A: 'variable' }),
      new IniSource(join(folder, 'a.ini')),
      new YamlSource(join(folder, 'a.yaml')),
      new MemorySource({ own: { c: 'memory', d: 'memory' } }),
    ];
    const settings = new Settings(sources);
    expect(settings.section('own')).toEqual({ a: 'variable', b: 'ini', c: 'yaml', d: 'memory' });
    expect(sources.map((source) => source.get('own', 'b'))).toEqual([
      undefined,
      'ini',
      'yaml',
      undefined,
    ]);

    expect(settings.get('cache', 'ttl')).toBe(3600);
    settings.addFallback({
      get: (_section, key) => (key === 'ttl' || key === 'a' ? '7' : undefined),
    });
    expect([settings.get('cache', 'ttl'), settings.get('own', 'a')]).toEqual([7, 'variable']);
  });

  it('sets a value above every source, and checks its type first', () => {
    const { settings } = load('cache: { ttl: 1 }', { CACHE_TTL: '2' });
    settings.set('cache', 'ttl', '3');
    settings.set('own', 'when', new Date(0));
    expect(() => settings.set('cache', 'ttl', 'soon')).toThrow('cache.ttl must be a number');
    expect([settings.get('cache', 'ttl'), settings.get('own', 'when')]).toEqual([3, new Date(0)]);
  });

  it('tells a value that was set from a default', () => {
    const { settings } = load('cache: { enabled: true, ttl: }');
    expect(['enabled', 'ttl', 'path'].map((key) => settings.has('cache', key))).toEqual([
      true,
      false,
      false,
    ]);
  });

  it('names what `require` misses, and how to set it', () => {
    const { settings } = load('mail: { hots: a, retries: 0, user: "" }');
    expect(settings.require('mail', 'retries')).toBe(0);
    expect(() => settings.require('mail', 'user')).toThrow(
      expect.objectContaining({ code: 'E_MISSING_SETTING' }),
    );
    expect(() => settings.require('mail', 'host')).toThrow(
      'The setting mail.host is missing. Set it in the settings file, or as MAIL_HOST. Did you mean "hots"?',
    );
  });

  it('masks secrets wherever it is shown, and gives them to who asks', () => {
    const { settings } = load(
      `cache: { redis_auth: hunter2 }
mail: { smtp: { password: hunter2 }, dsn: "smtp://me:hunter2@host", token_lifetime: 60 }
app: { key: hunter2 }`,
      { DATABASE_URL: 'postgres://me:hunter2@host/db', MAIL_API_KEY: 'hunter2' },
    );
    for (const shown of [
      JSON.stringify(settings),
      inspect({ settings }, { depth: 9, showHidden: true }),
    ]) {
      expect(shown).not.toContain('hunter2');
      expect(shown).toContain('smtp://me:***@host');
    }
    expect(settings.toJSON().mail).toMatchObject({ token_lifetime: 60, api_key: '***' });
    expect(settings.get('cache', 'redis_auth')).toBe('hunter2');
  });

  it('has the types that the manual shows, as do the registry, events and options', async () => {
    expect(
      await typeCheck(
        'test/config/settings.types.ts',
        'test/support/registry.types.ts',
        'test/events/emitter.types.ts',
        'test/application/lifecycle/command-line.types.ts',
        'test/application/standalone/standalone.types.ts',
      ),
    ).toBe('');
  }, 120_000);
});
