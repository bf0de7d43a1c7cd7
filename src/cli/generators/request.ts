import { humanize } from '../../support/text/naming.ts';
import { FIELD_TYPES, isAttachment } from './field-types.ts';
import { yamlBlock } from './files/yaml-text.ts';
import { type KnownModel, type LinkedField, storedType } from './references.ts';
import { schemaLine } from './schema-line.ts';

type RequestField = LinkedField & { readonly other?: KnownModel };

/**
 * A request file. In a `partial` one, any field may be left out, as a PATCH wants it. In one for an
 * `edit`, files may, because no browser can send the present ones again.
 */
export function requestSource(
  fields: readonly RequestField[],
  { partial = false, edit = false, depth = 2 } = {},
): string {
  const properties = fields.map((field) => [
    field.property,
    rulesOf(field, partial || (edit && isAttachment(field))),
  ]);
  const request = { properties: Object.fromEntries(properties) };
  const lines = yamlBlock({ request }, 3);
  return `${[schemaLine('request', depth), ...lines].join('\n')}\n`;
}

function rulesOf(field: RequestField, partial: boolean): object {
  const { type, ...rules } = FIELD_TYPES[storedType(field)].rules;
  const label = needsLabel(field) ? field.name.title : undefined;
  const presence = presenceOf(field, partial);
  if (field.other) return { type, ...presence, label, references: field.other.name };
  return { type, ...presence, enum: field.values, label, ...rules, ...presence };
}

/** Forms would say `Author id`, or `Line1` for `line_1`. A reference with no model is a number. */
function needsLabel({ type, parent, name, property }: LinkedField): boolean {
  return type === 'references' ? parent !== undefined : name.title !== humanize(property);
}

function presenceOf({ type, optional }: LinkedField, partial: boolean): object {
  if (type === 'boolean') return partial ? { nullable: false } : { default: false };
  if (optional) return {};
  if (!partial) return { required: true };
  // What is required at first must not be emptied later.
  const length = { min: 1, max: type === 'string' ? 255 : undefined };
  return type === 'string' || type === 'text' ? { nullable: false, length } : { nullable: false };
}
