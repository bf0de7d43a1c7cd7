import { isIP } from 'node:net';

// Each test takes linear time: it caps the length first, or has no nested repetition.

const EMAIL =
  /^[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*@(?:[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?\.)+[a-z](?:[a-z\d-]{0,61}[a-z\d])?$/i;
const QUOTED_LOCAL_PART = /^"(?:[ !#-[\]-~]|\\[ -~])+"$/;
const ADDRESS_LITERAL = /^\[(IPv6:)?([\da-f:.]+)\]$/i;
const UUID = /^[\da-f]{8}-[\da-f]{4}-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}$/i;
const PHONE = /^\+?(?:\d+[ .-]?)?(?:\(\+?\d+\)[ .-]?)?\d(?:(?: ?[./-] ?| )?\d)*$/;
const US_PHONE = /^(?:\+?1[ .-]?)?(?:\([2-9]\d\d\)|[2-9]\d\d)[ .-]?\d{3}[ .-]?\d{4}$/;
const EXTENSION = / ?(?:x|ext\.?) ?\d{1,6}$/i;
const MAX_PHONE_LENGTH = 40;

/** A mailbox of RFC 5321, whose domain has a dot or is an address. */
export function isEmail(text: string): boolean {
  if (text.length > 254) return false;
  const at = text.length > 64 ? text.lastIndexOf('@') : 0;
  return at <= 64 && (EMAIL.test(text) || isUnusualEmail(text));
}

function isUnusualEmail(text: string): boolean {
  const at = text.lastIndexOf('@');
  if (at < 0) return false;
  const [local, domain] = [text.slice(0, at), text.slice(at + 1)];
  if (!QUOTED_LOCAL_PART.test(local) && !EMAIL.test(`${local}@example.com`)) return false;
  const [, ipv6, address] = ADDRESS_LITERAL.exec(domain) ?? [];
  return address ? isIP(address) === (ipv6 ? 6 : 4) : EMAIL.test(`a@${domain}`);
}

export function isUuid(text: string): boolean {
  return UUID.test(text);
}

export const UUID_VERSIONS: readonly number[] = [1, 2, 3, 4, 5, 6, 7, 8];

/** The version counts only in the variant of RFC 9562, whose fourth group starts with 8 to b. */
export function uuidVersionPattern(version: number): string {
  return `^.{14}${version}.{4}[89abAB]`;
}

export function isIpAddress(text: string, version?: number): boolean {
  // Node takes a zone such as %eth0, which means nothing on another host.
  const found = text.length <= 45 && !text.includes('%') ? isIP(text) : 0;
  return version ? found === version : found !== 0;
}

export function isUrl(text: string, schemes: readonly string[]): boolean {
  // The URL parser would quietly mend blanks, backslashes and missing slashes.
  if (/[\s\\\p{Cc}]/u.test(text)) return false;
  const scheme = text.slice(0, Math.max(0, text.indexOf(':'))).toLowerCase();
  if (!schemes.includes(scheme)) return false;
  const rest = text.slice(scheme.length + 1);
  const hasHost = /^(?:https?|wss?|ftp)$/.test(scheme);
  if (hasHost ? !/^\/\/[^/]/.test(rest) : rest === '') return false;
  // Punycode is quadratic in the length of a host, and no real one is this long.
  return !/^\/*[^/?#]{2000}/.test(rest) && URL.canParse(text);
}

/** The joiners and middle dots are part of Persian, Indic, Catalan and Japanese spelling. */
export function isName(text: string): boolean {
  return !/[^\p{L}\p{M}\p{Join_Control} \u3000'’.,·・-]/u.test(text) && /\p{L}/u.test(text);
}

export function isPhoneNumber(text: string): boolean {
  const number = withoutExtension(text);
  const digits = number.replace(/\(0\)|\D/g, '').length;
  return digits >= 7 && digits <= (number.startsWith('00') ? 17 : 15) && PHONE.test(number);
}

export function isUsPhoneNumber(text: string): boolean {
  return US_PHONE.test(withoutExtension(text));
}

export function isInternationalPhoneNumber(text: string): boolean {
  return /^(?:\(?\+|00)[1-9]/.test(text) && isPhoneNumber(text);
}

function withoutExtension(text: string): string {
  return text.length > MAX_PHONE_LENGTH ? '' : text.replace(EXTENSION, '');
}

export function isEin(text: string): boolean {
  return /^\d\d-\d{7}$/.test(text);
}

export function isUpc(text: string): boolean {
  if (!/^\d{12}$/.test(text)) return false;
  const sum = [...text].reduce((total, digit, at) => total + Number(digit) * (at % 2 ? 1 : 3), 0);
  return sum % 10 === 0;
}

export function isBase64(text: string): boolean {
  const body = text.slice(0, text.length - paddingOf(text));
  return text.length % 4 === 0 && !(/[^A-Za-z\d+/]/.test(body) && /[^\w-]/.test(body));
}

export function paddingOf(base64: string): number {
  return base64.endsWith('==') ? 2 : Number(base64.endsWith('='));
}
