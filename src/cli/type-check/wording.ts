import type { Diagnostic } from 'typescript/sync';
import { didYouMean } from '../../support/errors/suggest.ts';

/** The template's source on both sides of a finding. */
export interface Surroundings {
  readonly before: string;
  readonly after: string;
}

const NO_SUCH_MEMBER = new Set([2339, 2551, 2568]);
const NO_SUCH_KEY = new Set([2353, 2561]);
const WRONG_ARGUMENT_COUNT = 2554;
const NAMES_A_FIELD = /\.(?:field|parts)\(\s*$|\b(?:only|except):[^\]]*$/;
/** How a record's type remembers its class, which tells a reader nothing. */
const CLASS_MARK = / & \{ readonly '~class'\?: [^}]*\}/g;

export function inCompilersWords(diagnostic: Diagnostic): string {
  return sentencesOf(diagnostic).join('\n  ').replace(CLASS_MARK, '');
}

/** For the common mistakes, where the compiler would spell out types that the user never wrote. */
export function inPlainWords(
  diagnostic: Diagnostic,
  { before, after }: Surroundings,
  routeNames: readonly string[],
): string {
  const { text, code } = diagnostic;
  const name = /'"?([^'"]*)"?'/.exec(text)?.[1] ?? '';
  const meant = / Did you mean (?:to write )?'"?([^'"]*)"?'\?$/.exec(text)?.[1];
  const hint = meant === undefined ? '' : ` Did you mean "${meant}"?`;
  const isWrongName = /^(?:Argument of type|Type) '"/.test(text) && /^['"`]/.test(after);

  if (NO_SUCH_MEMBER.has(code) && /(?<![\w$.])it\??\.$|\{[\w$\s,:]*$/.test(before)) {
    const isOfIt = before.endsWith('.') || /^[^}]*\}\s*=\s*it\s*(?:;|[-_]?%>|\n)/.test(after);
    if (isOfIt) return `This template is not given "${name}".${hint}`;
  }
  if (NO_SUCH_MEMBER.has(code) && text.includes("type 'UrlHelper'")) {
    return `No route has the helper ${name}().${hint}`;
  }
  if (isWrongName && /\bit\.form\(\s*$/.test(before)) {
    return `There is no route "${name}" for a form.${didYouMean(name, routeNames)}`;
  }
  if (isWrongName && NAMES_A_FIELD.test(before) && before.includes('form')) {
    const fields = [...text.matchAll(/"([^"]*)"/g)].map(([, field = '']) => field);
    const others = fields.filter((field) => field !== name);
    return `The form has no field "${name}".${didYouMean(name, others)}`;
  }
  if (NO_SUCH_KEY.has(code) && text.includes(': FieldOptions')) {
    return `The form has no field "${name}".${hint}`;
  }
  if (code === WRONG_ARGUMENT_COUNT && /^\w+(?:Path|Url)\(\s*\)/.test(after)) {
    return `${/^\w+/.exec(after)?.[0]}() needs the parameters of its route, as in { id }.`;
  }
  if (code === WRONG_ARGUMENT_COUNT && before.endsWith('it.') && after.startsWith('form(')) {
    return `${text} A form needs the parameters of its route, as in { params: { id } }.`;
  }
  return inCompilersWords(diagnostic);
}

/** Why data does not fit. Undefined for a mistake within the data, which the call itself shows. */
export function misfitOf(diagnostic: Diagnostic): string | undefined {
  if (!/assignable|missing/.test(diagnostic.text)) return undefined;
  const sentences = sentencesOf(diagnostic);
  const last = sentences.at(-1)?.replace(CLASS_MARK, '') ?? '';
  const missing =
    /^Property '(.+?)' is missing/.exec(last)?.[1] ??
    /is missing the following properties from type '.*': (.+?)\.?$/.exec(last)?.[1];
  const path = sentences.flatMap((each) => /^Types of property '(.+?)'/.exec(each)?.[1] ?? []);
  const reason = missing ? `it lacks ${missing}.` : last;
  return path.length > 0 ? `in ${path.join('.')}, ${reason}` : reason;
}

function sentencesOf({ text, messageChain = [] }: Diagnostic): string[] {
  return [text, ...messageChain.flatMap(sentencesOf)];
}
