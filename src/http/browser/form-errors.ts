import { type DtoDescription, sayLabel, shapeOf } from '../../dto/description.ts';
import { type ErrorsByPath, ValidationError } from '../../dto/validation/validation-error.ts';
import {
  InvalidValue,
  ReferenceViolation,
  UniqueViolation,
  VersionConflict,
} from '../../orm/errors.ts';
import { camelCase } from '../../support/text/naming.ts';
import { say, sayError } from '../../support/wording.ts';

interface SentField {
  readonly path: string;
  readonly label: string;
  readonly value: unknown;
}

/** What a form says of an error, and where. Undefined for one that its sender cannot mend. */
export function formErrors(
  error: unknown,
  description: DtoDescription | undefined,
  dto: unknown,
): ErrorsByPath | undefined {
  if (error instanceof ValidationError) return error.errors;
  if (error instanceof ReferenceViolation) return aboutTheWhole(error);
  if (error instanceof VersionConflict) {
    const advice =
      say('forms.send_again') ?? 'Send the form again to replace their changes with yours.';
    return { '': [`${sayError(error) ?? error.message} ${advice}`] };
  }
  if (error instanceof UniqueViolation) {
    const fields = fieldsOf(description, dto);
    const field = error.columns.map((column) => culprit(error, column, fields)).findLast(Boolean);
    if (!field) return aboutTheWhole(error);
    const { path, label } = field;
    return { [path]: [say('validation.taken', { label }) ?? `${label} is already taken.`] };
  }
  if (!(error instanceof InvalidValue)) return undefined;
  const field = named(error.column ?? '', fieldsOf(description, dto));
  if (!field) return aboutTheWhole(error);
  // A visitor knows the field by its label, and not as `Post.title`.
  const { path, label } = field;
  const english = error.reason ? `${label} ${error.reason}` : error.message;
  return { [path]: [sayError(error, { label }) ?? english] };
}

function aboutTheWhole(error: Error): ErrorsByPath {
  return { '': [sayError(error) ?? error.message] };
}

/** One form may fill several tables, so a field's name alone does not make it the one that clashed. */
function culprit(
  { written }: UniqueViolation,
  column: string,
  fields: readonly SentField[],
): SentField | undefined {
  if (!written) return named(column, fields);
  const clashed = written.values.get(column);
  const holders = fields.filter(({ value }) => isAlike(value, clashed));
  return (
    named(`${written.model} ${column}`, holders) ??
    named(column, holders) ??
    // Two numbers are too often the same by chance.
    holders.find(({ value }) => typeof value === 'string')
  );
}

function named(name: string, fields: readonly SentField[]): SentField | undefined {
  return fields.find(({ path }) => camelCase(path) === camelCase(name));
}

/** A model may have trimmed the text or changed its case, and gives a decimal as text. */
function isAlike(sent: unknown, stored: unknown): boolean {
  if ([sent, stored].some((each) => each === undefined || each === null)) return false;
  if (typeof sent === 'number' || sent instanceof Date) return Number(sent) === Number(stored);
  const plain = (value: unknown) => String(value).trim().toLowerCase();
  return typeof sent !== 'object' && plain(sent) === plain(stored);
}

function fieldsOf(
  description: DtoDescription | undefined,
  values: unknown,
  prefix = '',
): SentField[] {
  return [...(description?.fields ?? [])].flatMap(([name, field]) => {
    const value: unknown = Object(values)[name];
    const inner = value ? fieldsOf(shapeOf(field), value, `${prefix}${name}.`) : [];
    return [{ path: prefix + name, label: sayLabel(name, field), value }, ...inner];
  });
}
