import { domainToASCII } from 'node:url';
import type { MailAddress } from '../mail.ts';
import { oneLine } from './headers.ts';
import { refuse } from './refuse.ts';

/** RFC 5321, section 4.5.3.1.3. */
const MAX_ADDRESS_LENGTH = 254;
const MAX_NAME_LENGTH = 256;

// Stricter than a mail library's parser, which finds some address in almost any text.
const NAMED = /^(?:"((?:[^"\\]|\\.)*)" *|([^"<>@,;:]*))<([^<>]*)>$/;
const MAILBOX =
  /^([\p{L}\p{M}\p{N}.!#$%&'*+/=?^_`{|}~-]+)@([\p{L}\p{M}\p{N}-]+(?:\.[\p{L}\p{M}\p{N}-]+)*)$/u;
/** Some servers decode it, and then deliver to an address other than the one that was checked. */
const ENCODED_WORD = /=\?.*\?=/;

/** Undefined unless the text is exactly one address, with or without a name. */
export function parseAddress(text: string): MailAddress | undefined {
  if (text.length > MAX_ADDRESS_LENGTH + MAX_NAME_LENGTH || /\p{Cc}/u.test(text.trim())) {
    return undefined;
  }
  const [, quoted, plain = '', mailbox = text] = NAMED.exec(text.trim()) ?? [];
  const address = parseMailbox(mailbox);
  const name = quoted?.replace(/\\(.)/g, '$1') ?? plain.trim();
  return address === undefined ? undefined : { address, name };
}

function parseMailbox(text: string): string | undefined {
  if (text.length > MAX_ADDRESS_LENGTH || ENCODED_WORD.test(text)) return undefined;
  const [, local, domain = ''] = MAILBOX.exec(text.trim()) ?? [];
  const host = /^[\w.-]*$/.test(domain) ? domain.toLowerCase() : domainToASCII(domain);
  return host === '' ? undefined : `${local}@${host}`;
}

export function checkAddress(input: unknown, key: string): MailAddress {
  if (typeof input === 'string') return parseAddress(input) ?? refuseAddress(input, key);
  const { address, name } = (input ?? {}) as Partial<MailAddress>;
  if (typeof address !== 'string') refuse(`"${key}" takes a string, or { name, address }.`);
  return {
    address: parseMailbox(address) ?? refuseAddress(address, key),
    name: oneLine(name ?? '', `The name in "${key}"`, MAX_NAME_LENGTH),
  };
}

export function checkAddresses(input: unknown, key: string): MailAddress[] {
  return [input ?? []].flat().map((each) => checkAddress(each, key));
}

function refuseAddress(text: string, key: string): never {
  const shown = JSON.stringify(text.slice(0, 100));
  return refuse(
    `"${key}" has ${shown}, which is not exactly one address. Give several as a list, and a name as { name, address }.`,
  );
}
