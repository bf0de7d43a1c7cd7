import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isSecretName, maskSecrets, mayHoldSecret } from '../../../src/support/logging/secrets.ts';

it('a name is judged by its end', () => {
  const secret = [
    'password',
    'DB_PASS',
    'passwordHash',
    'x-api-key',
    'Set-Cookie',
    'client_secret',
    'redis_auth',
  ];
  const open = ['token_lifetime', 'bypass', 'author', 'key', 'spin'];
  expect([...secret, ...open].filter(isSecretName)).toEqual(secret);
});

it.each([
  ['redis://:hunter2@host:6379/0', 'redis://:***@host:6379/0'],
  ['postgres://me:a/b@c@host/db', 'postgres://me:***@host/db'],
  ['http://host:3000/users/@me', 'http://host:3000/users/@me'],
  ['/in?name=me&user%5Bpassword%5D=hunter2#top', '/in?name=me&user%5Bpassword%5D=***#top'],
])('%s is shown as %s', (text, masked) => {
  expect(maskSecrets(text)).toBe(masked);
});

it('the quick test misses nothing that would be masked', () => {
  const text = fc.string({
    unit: fc.constantFrom(
      'pass',
      'Token',
      'a',
      '_',
      '=',
      '?',
      ']',
      '%5D',
      '://',
      ':',
      '@',
      '\n',
      '"',
    ),
    maxLength: 6,
  });
  const property = fc.property(fc.dictionary(text, text, { maxKeys: 1 }), (data) => {
    const json = JSON.stringify(data);
    expect(mayHoldSecret(json) || JSON.stringify(maskSecrets(data)) === json).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});
