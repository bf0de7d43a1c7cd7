import { describe, expect, it } from 'vitest';
import { dto, field } from '../../src/dto/index.ts';
import { load } from './load.ts';

const MAIL =
  'mail:\n  host: a\n  retries: 3\n  tls: true\n  ports: [25]\n  smtp: { user: me, pool: 1 }';

describe("an application's own section", () => {
  it('is overridden by variables, in the types of the file', () => {
    const env = {
      MAIL_HOST: '10',
      MAIL_RETRIES: '5',
      MAIL_TLS: 'no',
      MAIL_PORTS: '465, 587',
      MAIL_SMTP_POOL: '4',
    };
    expect(load(MAIL, env).settings.section('mail')).toEqual({
      host: '10',
      retries: 5,
      tls: false,
      ports: [465, 587],
      smtp: { user: 'me', pool: 4 },
    });
  });

  it('takes a whole list or map as JSON', () => {
    const { settings } = load(MAIL, { MAIL_PORTS: '[1, 2]', MAIL_SMTP: '{"user": "you"}' });
    expect(settings.section('mail')).toMatchObject({ ports: [1, 2], smtp: { user: 'you' } });
  });

  it('stops boot on a variable of the wrong type', () => {
    expect(load(MAIL, { MAIL_RETRIES: 'many', MAIL_TLS: 'maybe', MAIL_SMTP: 'x' }).errors).toEqual([
      'MAIL_RETRIES (mail.retries) must be a number, but is "many".',
      'MAIL_TLS (mail.tls) must be true or false, but is "maybe".',
      'MAIL_SMTP (mail.smtp) must be a map, written as JSON, but is "x".',
    ]);
  });

  it('gets keys that only a variable sets', () => {
    const { settings } = load(MAIL, {
      MAIL_DEBUG: 'false',
      MAIL_API_KEY: '12345',
      SHOP_SIZE: '12',
    });
    expect(settings.section('mail')).toMatchObject({ debug: false, api_key: '12345' });
    expect([settings.get('mail', 'apiKey'), settings.get('shop', 'size')]).toEqual(['12345', 12]);
  });

  it('keeps as typed what only looks like a number', () => {
    const { settings } = load(
      'own: { a: 007, b: 1e3, c: 0x1F, d: 12345678901234567890, password: 1.50, price: 1.50 }',
    );
    expect(settings.section('own')).toEqual({
      a: '007',
      b: '1e3',
      c: '0x1F',
      d: '12345678901234567890',
      password: '1.50',
      price: 1.5,
    });
  });

  it('holds keys such as __proto__ as data', () => {
    const { settings } = load('__proto__: { polluted: 1 }\nown: { __proto__: { polluted: 1 } }');
    expect(Object.keys(settings.section('own'))).toEqual(['__proto__']);
    expect([settings.get('own', 'polluted'), settings.get('own', 'constructor')]).toEqual([
      undefined,
      undefined,
    ]);
    expect({}).not.toHaveProperty('polluted');
  });
});

describe('validate', () => {
  class Mail extends dto({
    host: field.string(),
    port: field.integer().range({ max: 65535 }).default(25),
    tls: field.boolean().default(false),
    apiKey: field.string().sensitive().optional(),
    copies: field.array(field.email()).optional(),
    relay: field.object({ user: field.string(), pool: field.integer().default(1) }).optional(),
  }) {}

  it('gives an instance, reading each value as its field expects', () => {
    const mail = load(
      'mail: { host: 1.50, port: "587", tls: yes, api_key: 007 }',
    ).settings.validate('mail', Mail);
    expect(mail).toBeInstanceOf(Mail);
    expect({ ...mail }).toEqual({ host: '1.50', port: 587, tls: true, apiKey: '007' });
  });

  it('reads a section that only variables set', () => {
    const env = {
      MAIL_HOST: '123',
      MAIL_API_KEY: 'k',
      MAIL_COPIES: 'a@x.test, b@x.test',
      MAIL_RELAY_USER: 'me',
    };
    expect({ ...load({}, env).settings.validate('mail', Mail) }).toMatchObject({
      host: '123',
      apiKey: 'k',
      copies: ['a@x.test', 'b@x.test'],
      relay: { user: 'me', pool: 1 },
    });
  });

  it('names the line or the variable of each mistake', () => {
    const { settings } = load('\nmail:\n  port: 70000\n  copies: [a@x.test, nobody]', {
      MAIL_TLS: 'perhaps',
    });
    const lines = [
      /neuron.yaml:2:1 {2}mail.host: .* or as MAIL_HOST\./,
      /neuron.yaml:3:9 {2}mail.port: .*65535/,
      /^MAIL_TLS \(mail.tls\): /m,
      /neuron.yaml:4:22 {2}mail.copies.1: /,
    ];
    for (const line of lines) expect(() => settings.validate('mail', Mail)).toThrow(line);
  });

  it("does not count other programs' variables as unknown keys", () => {
    const Strict = dto({ apiKey: field.string() }, { unknownKeys: 'refuse' });
    const env = { MAIL_API_KEY: 'k', MAIL_SERVICE_PORT: '80' };
    expect(load('mail:', env).settings.validate('mail', Strict).apiKey).toBe('k');
    expect(() => load('mail: { extra: 1 }', env).settings.validate('mail', Strict)).toThrow(
      /:1:16 {2}mail.extra/,
    );
  });
});
