import {
  acceptsNull,
  type DescribedClass,
  type DtoDescription,
  describeDto,
  type FieldDescription,
  type FieldType,
  isAlwaysSet,
} from '../../dto/description.ts';
import { declaredValue } from '../../dto/types/converters.ts';
import { block, propertyName, quote } from './source-text.ts';

/** Every other type is held as text. */
const BY_TYPE: { readonly [Type in FieldType]?: string } = {
  integer: 'number',
  float: 'number',
  numeric: 'number',
  boolean: 'boolean',
  date_time: 'Date',
  file: "import('neuron-mvc').UploadedFile",
  any: 'unknown',
};

/** Writes a named type for each YAML DTO that it is asked for, and for those that they hold. */
export class FieldTypes {
  readonly #names = new Map<DescribedClass, string>();

  nameOf(Class: DescribedClass): string {
    const known = this.#names.get(Class);
    if (known) return known;
    // The suffix keeps a DTO named `date` or `request` from hiding the real type.
    const stem = `${Class.name.replace(/\W/g, '').replace(/^(?=\d)/, '_')}Fields`;
    const isTaken = [...this.#names.values()].includes(stem);
    const name = isTaken ? `${stem}${this.#names.size + 1}` : stem;
    this.#names.set(Class, name);
    return name;
  }

  declarations(): string[] {
    const declarations: string[] = [];
    // The map grows while it is walked.
    for (const [Class, name] of this.#names) {
      declarations.push(`export type ${name} = ${this.#object(describeDto(Class))};`);
    }
    return declarations;
  }

  #object({ fields, unknownKeys }: DtoDescription): string {
    const members = [...fields].map(([name, field]) => {
      const mark = isAlwaysSet(field) ? '' : '?';
      return `readonly ${propertyName(name)}${mark}: ${this.#union(field).join(' | ')};`;
    });
    if (unknownKeys === 'keep') members.push('readonly [key: string]: unknown;');
    return members.length > 0 ? block(members) : 'Record<never, never>';
  }

  #union(field: FieldDescription): string[] {
    const members = this.#values(field);
    return acceptsNull(field) && field.type !== 'any' ? [...members, 'null'] : members;
  }

  #values(field: FieldDescription): string[] {
    if (field.target) return [this.nameOf(field.target())];
    if (field.shape) return [this.#object(field.shape)];
    if (field.type === 'array') {
      const item = field.items ? this.#union(field.items).join(' | ') : 'unknown';
      return [/^\w+$/.test(item) ? `readonly ${item}[]` : `readonly (${item})[]`];
    }
    const literals = field.enum?.map((member) => literalOf(declaredValue(field, member))) ?? [];
    const isUnion = literals.length > 0 && literals.every((literal) => literal !== undefined);
    return isUnion ? [...new Set(literals)] : [BY_TYPE[field.type] ?? 'string'];
  }
}

function literalOf(value: unknown): string | undefined {
  if (typeof value === 'string') return quote(value);
  return typeof value === 'boolean' || Number.isFinite(value) ? String(value) : undefined;
}
