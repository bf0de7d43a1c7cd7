import { describe, expect, it } from 'vitest';
import { SECTIONS } from '../../src/config/sections/index.ts';
import { variableName } from '../../src/config/variable-name.ts';
import { load } from './load.ts';

describe('the chain of sources', () => {
  it('gives defaults when there is no file', () => {
    const { settings, errors, warnings } = load({});
    expect(settings.section('server')).toMatchObject({ host: '127.0.0.1', port: 3000 });
    expect([errors, warnings]).toEqual([[], []]);
  });

  it.each(['neuron.yaml', 'neuron.yml', 'config.yaml', 'config.yml'])('reads %s', (name) => {
    expect(load({ [`config/${name}`]: 'cache: { ttl: 5 }' }).settings.get('cache', 'ttl')).toBe(5);
  });

  it('says which of two files it ignores', () => {
    const { settings, warnings } = load({
      'config/neuron.yaml': 'cache: { ttl: 5 }',
      'config/config.yaml': 'cache: { ttl: 6 }',
    });
    expect(settings.get('cache', 'ttl')).toBe(5);
    expect(warnings).toEqual([
      'config/config.yaml  this file is ignored, because neuron.yaml is read.',
    ]);
  });

  it('lets each source win over those before it', () => {
    const { settings } = load(
      {
        'config/neuron.yaml': 'own: { a: file, b: file, c: file, d: file, e: file }',
        'config/neuron.production.yaml': 'own: { b: overlay, c: overlay, d: overlay, e: overlay }',
        '.env': 'OWN_C=dotenv\nOWN_D=dotenv\nOWN_E=dotenv',
      },
      { OWN_D: 'variable', OWN_E: 'variable' },
      { own: { e: 'override' } },
    );
    expect(settings.section('own')).toEqual({
      a: 'file',
      b: 'overlay',
      c: 'dotenv',
      d: 'variable',
      e: 'override',
    });
    expect(process.env.OWN_C).toBeUndefined();
  });

  it('merges the maps of an overlay, replaces its lists, and takes a blank as the default', () => {
    const { settings } = load({
      'config/neuron.yaml':
        'cache: { ttl: 5, views: { html: no } }\nmail: { smtp: { host: a, port: 1 }, to: [a, b] }',
      'config/neuron.production.yml':
        'cache: { ttl: ~, views: { json: yes } }\nmail: { smtp: { host: b }, to: [c] }',
    });
    expect(settings.section('mail')).toEqual({ smtp: { host: 'b', port: 1 }, to: ['c'] });
    expect(settings.section('cache')).toMatchObject({
      ttl: 3600,
      views: { html: false, json: true },
    });
  });

  it('resolves anchors and merge keys', () => {
    const { settings, warnings } = load(
      'x-shared: &shared { enabled: true, requests: 5 }\napi_limit: { <<: *shared, requests: 7 }',
    );
    expect(settings.section('api_limit')).toMatchObject({ enabled: true, requests: 7 });
    expect(warnings).toEqual([]);
  });

  it('passes over a folder named .env', () => {
    expect(load({ '.env/pyvenv.cfg': '' }).errors).toEqual([]);
  });
});

describe('the environment', () => {
  const overlays = {
    'config/neuron.staging.yaml': 'cache: { ttl: 1 }',
    'config/neuron.test.yaml': 'cache: { ttl: 2 }',
  };
  const staging = { 'config/neuron.yaml': 'system: { environment: staging }' };

  it.each([
    ['production by default', {}, {}, 'production', 3600],
    ['NODE_ENV', {}, { NODE_ENV: 'test' }, 'test', 2],
    ['NODE_ENV in .env', { '.env': 'NODE_ENV=test' }, {}, 'test', 2],
    ['the file before NODE_ENV', staging, { NODE_ENV: 'test' }, 'staging', 1],
    ['SYSTEM_ENVIRONMENT before the file', staging, { SYSTEM_ENVIRONMENT: 'test' }, 'test', 2],
  ])('is %s', (_, files, env, name, ttl) => {
    const { settings } = load({ ...overlays, ...files }, env);
    expect([settings.get('system', 'environment'), settings.get('cache', 'ttl')]).toEqual([
      name,
      ttl,
    ]);
  });

  it('cannot be changed by its own overlay', () => {
    const { errors } = load({
      'config/neuron.production.yaml': 'system:\n  environment: development',
    });
    expect(errors).toEqual([
      expect.stringMatching(/^config\/neuron.production.yaml:2:3 .*cannot name another/),
    ]);
  });
});

describe('variables', () => {
  it('are converted by the type of their key', () => {
    const { settings } = load('cache: { enabled: true }', {
      CACHE_ENABLED: 'false',
      CACHE_TTL: '90',
      CACHE_MAX_SIZE: '1mb',
      CACHE_REDIS_AUTH: '007',
      CORS_ORIGINS: 'https://a.test, https://b.test',
    });
    expect(settings.section('cache')).toMatchObject({
      enabled: false,
      ttl: 90,
      max_size: 1024 * 1024,
      redis_auth: '007',
    });
    expect(settings.get('cors', 'origins')).toEqual(['https://a.test', 'https://b.test']);
  });

  it('reach every key of every section', () => {
    for (const [section, keys] of Object.entries(SECTIONS)) {
      const env = Object.fromEntries(
        Object.keys(keys).map((key) => [variableName(section, key), '1']),
      );
      const { settings } = load({}, env);
      expect(Object.keys(keys).filter((key) => !settings.has(section, key))).toEqual([]);
    }
  });

  it('give a map as JSON, or key by key', () => {
    expect(load({}, { CACHE_VIEWS: '{"json": true}' }).settings.get('cache', 'views')).toEqual({
      json: true,
    });
    const { settings } = load('cache: { views: { html: true } }', { CACHE_VIEWS_HTML: 'no' });
    expect(settings.get('cache', 'views')).toEqual({ html: false });
  });

  it('are named when they are wrong, with their line in .env', () => {
    const { settings, errors } = load({ '.env': '\nPORT=http' }, { CACHE_TTL: 'soon' });
    expect(errors).toEqual([
      '.env:2  PORT (server.port) must be a whole number from 0 to 65535, but is "http".',
      expect.stringMatching(/^CACHE_TTL \(cache.ttl\) must be a number .*, but is "soon"\.$/),
    ]);
    expect(settings.get('cache', 'ttl')).toBe(3600);
  });

  it('count as unset when empty', () => {
    const { settings, errors } = load(
      { 'config/neuron.yaml': 'cache: { ttl: 5 }', '.env': 'PORT=' },
      { CACHE_TTL: '' },
    );
    expect([settings.get('cache', 'ttl'), settings.has('server', 'port'), errors]).toEqual([
      5,
      false,
      [],
    ]);
  });

  it('include HOST and PORT, which beat the file and .env but not the full name', () => {
    const files = { 'config/neuron.yaml': 'server: { port: 1, host: a }', '.env': 'SERVER_PORT=2' };
    expect(load(files, { PORT: '3', HOST: 'b' }).settings.section('server')).toMatchObject({
      port: 3,
      host: 'b',
    });
    expect(load(files, { PORT: '3', SERVER_PORT: '4' }).settings.get('server', 'port')).toBe(4);
  });

  it('set the keys of a declared limit, and never make a limit', () => {
    const env = {
      APP_LIMIT_REQUESTS: '9',
      RATE_LIMIT: '5',
      GPU_LIMIT: '2',
      GPU_LIMIT_REQUESTS: 'x',
    };
    const { settings, errors, warnings } = load('app_limit:\napp: { name: shop }', env);
    const requests = [...settings.limits()].map(([name, limit]) => [name, limit.requests]);
    expect(requests).toEqual([
      ['rate_limit', 100],
      ['api_limit', 1000],
      ['app_limit', 9],
    ]);
    expect(settings.section('app')).toEqual({ name: 'shop' });
    expect([errors, warnings]).toEqual([[], []]);
  });
});

describe('mistakes', () => {
  it('are all reported, each with its line', () => {
    const { errors } = load(
      'server:\n  port: 99999\ncache:\n  storage: reddis\n  html: [a]\nviews: templates',
    );
    expect(errors).toEqual([
      'config/neuron.yaml:6:1  "views" must be a section, with its keys indented below it.',
      'config/neuron.yaml:2:9  server.port must be a whole number from 0 to 65535, but is "99999".',
      'config/neuron.yaml:4:12  cache.storage must be one of file, redis, memory, but is "reddis". Did you mean "redis"?',
      'config/neuron.yaml:5:9  cache.html must be one value, not a list.',
    ]);
  });

  it('never show a secret', () => {
    const { errors } = load(
      'cache: { redis_url: "http://:hunter2@host" }\nsystem: { url: "ftp://me:hunter2@host" }',
    );
    expect(errors).toHaveLength(2);
    expect(errors.join()).not.toContain('hunter2');
  });

  it('in names are warnings with a suggestion', () => {
    const yaml =
      'cache:\n  storge: file\nloging:\n  level: debug\nview:\n  theme: dark\nversion: 2';
    const { errors, warnings } = load(
      { 'config/neuron.yaml': yaml, '.env': 'CACHE_TLL=5' },
      { SERVER_SOFTWARE: 'x' },
    );
    expect(errors).toEqual([]);
    expect(warnings).toEqual([
      'config/neuron.yaml:2:3  unknown setting "cache.storge". Did you mean "storage"?',
      'config/neuron.yaml:3:1  unknown section "loging". Did you mean "logging"?',
      'config/neuron.yaml:7:1  "version" must be a section, with its keys indented below it. It is ignored.',
      '.env:1  CACHE_TLL sets nothing. Did you mean CACHE_TTL?',
    ]);
  });

  it.each([
    ['server:\n\tport: 1', /neuron.yaml:2:\d+ .* tab/],
    ['server:\n  port: 1\n  port: 2', /neuron.yaml:3:3 {2}duplicate key "port"/],
    ['- server', /neuron.yaml:1:1 {2}settings must be sections/],
  ])('in the file %j leave the defaults', (yaml, message) => {
    const { settings, errors } = load(yaml);
    expect(errors).toEqual([expect.stringMatching(message)]);
    expect(settings.get('server', 'port')).toBe(3000);
  });
});

describe("Neuron's values", () => {
  it('are understood', () => {
    const { settings, errors } = load(String.raw`
logging:
  destination: \Neuron\Log\Destination\File
  format: \Neuron\Log\Format\PlainText
  level: WARNING`);
    expect(errors).toEqual([]);
    expect(settings.section('logging')).toMatchObject({
      destination: 'file',
      format: 'plain',
      level: 'warn',
    });
  });

  it('are refused where they have no equal', () => {
    const { errors } = load('logging: { destination: Neuron\\Log\\Destination\\Slack }');
    expect(errors).toEqual([expect.stringContaining('must be one of stdout, stderr, file, none')]);
  });
});
