import { basename } from 'node:path';
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { type DescribedClass, describeDto, isDtoClass } from '../dto/description.ts';
import { type JsonSchema, objectSchema, type SchemaContext } from '../dto/json-schema.ts';
import type { NamedSchema } from '../routing/guard.ts';
import { pascalCase } from '../support/text/naming.ts';

type Side = SchemaContext['side'];

const FOLDER = '#/components/schemas/';

const PROBLEM: JsonSchema = {
  type: 'object',
  description: 'Problem details, as RFC 9457 has them.',
  required: ['type', 'title', 'status'],
  properties: {
    type: { type: 'string' },
    title: { type: 'string' },
    status: { type: 'integer' },
    detail: { type: 'string' },
    code: { type: 'string' },
    errors: {
      type: 'object',
      description: 'Messages by the path of the invalid input.',
      additionalProperties: { type: 'array', items: { type: 'string' } },
    },
    requestId: { type: 'string' },
  },
};

export const PROBLEM_REFERENCE: JsonSchema = { $ref: `${FOLDER}ProblemDetails` };

/** The name in `components` that a schema refers to, if it is a reference. */
export function referredName({ $ref }: JsonSchema): string | undefined {
  return typeof $ref === 'string' ? $ref.slice(FOLDER.length) : undefined;
}

/** The named schemas of a document. A DTO has two: `PostInput` as it is read, `Post` as it is sent. */
export class Components {
  readonly schemas: Record<string, JsonSchema> = { ProblemDetails: PROBLEM };
  readonly #references = { input: new Map<object, string>(), output: new Map<object, string>() };

  refer({ schema, origin }: NamedSchema, side: Side): JsonSchema {
    const { file, exportName } = origin;
    const exported = exportName === 'default' ? basename(file).split('.')[0] : exportName;
    return { $ref: this.#add(schema, side, exported) };
  }

  resolve(schema: JsonSchema): JsonSchema {
    return this.schemas[referredName(schema) ?? ''] ?? schema;
  }

  #add(schema: StandardSchemaV1 | DescribedClass, side: Side, exported?: string): string {
    const known = this.#references[side].get(schema);
    if (known) return known;
    const stem = pascalCase(exported ?? (isDtoClass(schema) ? schema.name : '')) || 'Dto';
    const name = this.#reserve(side === 'input' ? stem.replace(/(?:Input)?$/, 'Input') : stem);
    // Entered before it is written, so that a DTO can hold itself.
    this.#references[side].set(schema, FOLDER + name);
    this.schemas[name] = isDtoClass(schema)
      ? objectSchema(describeDto(schema), { side, refer: (Class) => this.#add(Class, side) })
      : this.#adopt(foreignSchema(schema, side), name);
    return FOLDER + name;
  }

  #reserve(wanted: string): string {
    const stem = wanted.replace(/\W/g, '_');
    let name = stem;
    for (let number = 2; Object.hasOwn(this.schemas, name); number++) name = `${stem}${number}`;
    this.schemas[name] = {};
    return name;
  }

  /** A schema that stood alone refers to `#` and its `$defs`, which now lie among the components. */
  #adopt({ $schema: _dialect, $defs = {}, ...schema }: JsonSchema, name: string): JsonSchema {
    const inner = Object.entries($defs as Record<string, JsonSchema>).map(([key, definition]) => ({
      from: `#/$defs/${key}`,
      to: this.#reserve(name + pascalCase(key)),
      definition,
    }));
    const moved = (reference: string): string =>
      FOLDER + (inner.find(({ from }) => from === reference)?.to ?? name + reference.slice(1));
    const relink = (part: JsonSchema): JsonSchema =>
      JSON.parse(JSON.stringify(part), (key, value) =>
        key === '$ref' && typeof value === 'string' && value.startsWith('#') ? moved(value) : value,
      );
    for (const { to, definition } of inner) this.schemas[to] = relink(definition);
    return relink(schema);
  }
}

/** A validator that cannot describe itself is documented as taking anything. */
function foreignSchema(schema: StandardSchemaV1, side: Side): JsonSchema {
  const { jsonSchema } = schema['~standard'] as Partial<StandardJSONSchemaV1.Props>;
  try {
    // Without this option, Zod gives up the whole schema for one Date or transform.
    const libraryOptions = { unrepresentable: 'any' };
    return jsonSchema?.[side]({ target: 'draft-2020-12', libraryOptions }) ?? {};
  } catch {
    return {};
  }
}
