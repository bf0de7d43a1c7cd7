import type { IncomingHttpHeaders } from 'node:http';
import type { ValidationFailure } from '../../dto/validation/validation-error.ts';
import type { HeaderRule } from '../../routing/guard.ts';
import { say } from '../../support/wording.ts';
import { mediaTypeOf } from '../input/read-body.ts';

type Headers = Readonly<IncomingHttpHeaders>;

/** Nothing if one of the alternatives holds; else a failure for each header that is wrong. */
export function checkHeaders(
  alternatives: readonly (readonly HeaderRule[])[],
  headers: Headers,
): ValidationFailure[] {
  const broken = alternatives.map((rules) => rules.filter((rule) => !holds(rule, headers)));
  if (broken.some((rules) => rules.length === 0)) return [];
  const byName = new Map<string, string[]>();
  for (const { name, values } of broken.flat())
    byName.set(name, [...(byName.get(name) ?? []), ...values]);
  return [...byName].map(([name, values]) => failure(name, values, headers));
}

function holds({ name, values }: HeaderRule, headers: Headers): boolean {
  const sent = headers[name.toLowerCase()]?.toString();
  if (sent === undefined) return false;
  if (values.length === 0) return true;
  if (!namesMediaTypes(name)) return values.includes(sent);
  const types = sent.split(',').map(mediaTypeOf);
  return values.some((value) => types.includes(mediaTypeOf(value)));
}

function failure(name: string, values: readonly string[], headers: Headers): ValidationFailure {
  const isMissing = headers[name.toLowerCase()] === undefined;
  // The value of any other header may be a key, which the message must not give away.
  const [key, expectation] =
    namesMediaTypes(name) && values.length > 0
      ? ['header_enum', `must be ${values.join(' or ')}`]
      : isMissing
        ? ['header_required', 'is required']
        : ['header_wrong', 'has a wrong value'];
  const told = key === 'header_enum' ? values.join(', ') : '';
  return {
    path: `headers.${name}`,
    code: isMissing ? 'required' : 'enum',
    message:
      say(`validation.${key}`, { label: name, values: told }) ??
      `The header ${name} ${expectation}.`,
    params: { label: name },
  };
}

function namesMediaTypes(header: string): boolean {
  return /^(?:content-type|accept)$/i.test(header);
}
