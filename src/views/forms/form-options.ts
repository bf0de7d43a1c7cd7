import { type DtoDescription, type FieldDescription, shapeOf } from '../../dto/description.ts';
import type { UrlValues } from '../../routing/route-types.ts';
import { didYouMean, unknownOption } from '../../support/errors/suggest.ts';
import type { FieldOptions } from './field-writer.ts';
import type { Attributes } from './markup.ts';

export interface FormOptions {
  /** The parameters of the route. Whatever else it holds becomes the query. */
  readonly params?: UrlValues;
  /** What the fields begin with: a model, a DTO or a plain object. */
  readonly values?: object;
  readonly submit?: string;
  readonly only?: readonly string[];
  readonly except?: readonly string[];
  readonly fields?: Readonly<Record<string, FieldOptions>>;
  readonly attributes?: Attributes;
}

const FORM_KEYS = ['params', 'values', 'submit', 'only', 'except', 'fields', 'attributes'];
const FIELD_KEYS = ['label', 'hint', 'widget', 'options', 'spareRows', 'attributes'];

/** Not every template is type-checked, and a slip such as `value:` would silently give an empty form. */
export function mistakeInForm(
  options: FormOptions,
  description: DtoDescription | undefined,
): string | undefined {
  const { only, except, fields } = options;
  if (!Array.isArray(only ?? []) || !Array.isArray(except ?? [])) {
    return '"only" and "except" take lists of field names.';
  }
  const paths = [...(except ?? []), ...Object.keys(fields ?? {})];
  return [
    mistakeInKeys(options, FORM_KEYS),
    ...paths.map((path) => description && unknownField(path, description)),
    ...Object.values(fields ?? {}).map(mistakeInField),
  ].find(Boolean);
}

export function mistakeInField(options: FieldOptions | undefined): string | undefined {
  return mistakeInKeys(options ?? {}, FIELD_KEYS);
}

function mistakeInKeys(options: object, known: readonly string[]): string | undefined {
  const mistake = unknownOption(options, known);
  return mistake && `there is ${mistake}`;
}

function unknownField(path: string, description: DtoDescription): string | undefined {
  let shape: DtoDescription | undefined = description;
  for (const name of path.split('.')) {
    let field: FieldDescription | undefined = shape?.fields.get(name);
    if (!field)
      return `there is no field "${path}".${didYouMean(name, shape?.fields.keys() ?? [])}`;
    while (field.items) field = field.items;
    shape = shapeOf(field);
  }
  return undefined;
}
