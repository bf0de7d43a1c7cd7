import { isPlainObject, setOwn } from '../objects.ts';

export const MASK = '***';

const SECRET_ENDINGS = [
  'pass(?:word|wd|phrase)s?(?:[_-]?(?:confirmation|confirm|hash|digest))?',
  'secrets?',
  'token',
  'credentials?',
  'authorization',
  'cookies?',
  '(?:api|app|access|secret|private|signing|encryption|master|licen[cs]e)[_-]?key',
].join('|');
/** These count only as whole words: `bypass` is no secret. */
const SECRET_WORDS = 'pass|pwd|pin|auth|salt';

const SECRET_NAME = new RegExp(`(?:${SECRET_ENDINGS}|(?<![a-z])(?:${SECRET_WORDS}))$`, 'i');
const SECRET_HINT = new RegExp(`(?:${SECRET_ENDINGS}|${SECRET_WORDS})(?:["=\\]]|%5D)|://`, 'i');
const URL_PASSWORD = /(:\/\/[^\s/:]{0,256}:)(?!\d+[/?#])\S{1,512}@/g;
const QUERY_PARAMETER = /([?&;][\w.%[\]-]{1,128})=[^\s&#]*/g;

/** Judges by the end of a name, so `reset_token` is a secret and `token_lifetime` is not. */
export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name.replace(/(?:\]|%5D)$/i, ''));
}

/** A quick test of JSON text. When it is false, `maskSecrets` would change nothing. */
export function mayHoldSecret(json: string): boolean {
  return SECRET_HINT.test(json);
}

/** A copy in which values with a secret's name, and the secrets inside URLs, are masked. */
export function maskSecrets(value: unknown, name = ''): unknown {
  if (isSecretName(name) && value != null && typeof value !== 'boolean') return MASK;
  if (typeof value === 'string') return maskUrls(value);
  if (Array.isArray(value)) return value.map((item) => maskSecrets(item));
  if (!isPlainObject(value)) return value;
  const copy = {};
  for (const [key, item] of Object.entries(value)) setOwn(copy, key, maskSecrets(item, key));
  return copy;
}

function maskUrls(text: string): string {
  return text
    .replace(URL_PASSWORD, `$1${MASK}@`)
    .replace(QUERY_PARAMETER, (parameter, name: string) =>
      isSecretName(name) ? `${name}=${MASK}` : parameter,
    );
}
