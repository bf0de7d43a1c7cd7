import type { ColumnKind } from '../../orm/columns/column.ts';

export interface FieldType {
  readonly column: ColumnKind;
  /** The rules of a request, which refuse whatever the column cannot hold. */
  readonly rules: Readonly<Record<string, unknown>>;
  /** An input for generated tests, as source text. The model gives all but a file back unchanged. */
  readonly example?: string;
}

const SHORT_TEXT = { trim: true, length: { max: 255 } };
const INT32 = { min: -2_147_483_648, max: 2_147_483_647 };
const DECIMAL = { min: -9_999_999_999.99, max: 9_999_999_999.99 };
const IMAGE_TYPES = ['image/jpeg', 'image/png', 'image/gif', 'image/webp'];

const TYPES = {
  string: { column: 'string', rules: { type: 'string', ...SHORT_TEXT } },
  text: { column: 'text', rules: { type: 'string', widget: 'textarea' } },
  email: {
    column: 'string',
    rules: { type: 'email', lowercase: true, ...SHORT_TEXT },
    example: "'someone@example.com'",
  },
  url: {
    column: 'string',
    rules: { type: 'url', ...SHORT_TEXT },
    example: "'https://example.com/'",
  },
  uuid: {
    column: 'uuid',
    rules: { type: 'uuid', lowercase: true },
    example: "'3f2b8c1e-7d4a-4e6b-9a50-1c2d3e4f5a6b'",
  },
  enum: { column: 'enum', rules: { type: 'string' } },
  boolean: { column: 'boolean', rules: { type: 'boolean' }, example: 'true' },
  integer: {
    column: 'integer',
    rules: { type: 'integer', range: INT32 },
    example: '1200',
  },
  float: { column: 'float', rules: { type: 'float' }, example: '2.5' },
  decimal: {
    column: 'decimal',
    rules: { type: 'currency', range: DECIMAL },
    example: "'19.90'",
  },
  date: { column: 'date', rules: { type: 'date' }, example: "'2030-01-15'" },
  datetime: {
    column: 'datetime',
    rules: { type: 'date_time' },
    example: "new Date('2030-01-15T09:30:00Z')",
  },
  file: {
    column: 'json',
    rules: { type: 'file', max_size: '10mb' },
    example: "new File(['Some text'], 'notes.txt')",
  },
  image: {
    column: 'json',
    rules: { type: 'file', max_size: '10mb', types: IMAGE_TYPES },
    example: "new File(['GIF89a'], 'picture.gif')",
  },
  references: {
    column: 'integer',
    rules: { type: 'integer', range: { min: 1, max: INT32.max } },
    example: '1',
  },
} satisfies Record<string, FieldType>;

export type TypeName = keyof typeof TYPES;

export const FIELD_TYPES: Readonly<Record<TypeName, FieldType>> = TYPES;

/** Such a field is declared with `attachment()`, of the plugin `files`. */
export function isAttachment({ type }: { readonly type: TypeName }): boolean {
  return type === 'file' || type === 'image';
}
