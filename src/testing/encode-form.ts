export type FormValue =
  | string
  | number
  | bigint
  | boolean
  | Date
  | Blob
  | null
  | undefined
  | readonly FormValue[]
  | FormValues;

export interface FormValues {
  readonly [name: string]: FormValue;
}

type Field = [name: string, value: string | Blob];

export interface EncodedBody {
  readonly type: string;
  readonly bytes: Buffer;
}

/** As a browser would send it: URL-encoded, or multipart once a value is a file. */
export async function encodeForm(values: FormValues): Promise<EncodedBody> {
  const fields = fieldsOf(values);
  const multipart = new FormData();
  for (const [name, value] of fields) multipart.append(name, value);
  const hasFiles = fields.some(([, value]) => value instanceof Blob);
  const encoded = new Response(hasFiles ? multipart : encodeQuery(values));
  return {
    type: encoded.headers.get('content-type') ?? '',
    bytes: Buffer.from(await encoded.arrayBuffer()),
  };
}

export function encodeQuery(values: FormValues): URLSearchParams {
  const query = new URLSearchParams();
  for (const [name, value] of fieldsOf(values)) query.append(name, String(value));
  return query;
}

function fieldsOf(values: FormValues): Field[] {
  return Object.entries(values).flatMap(([name, value]) => flatten(name, value));
}

function flatten(name: string, value: FormValue): Field[] {
  if (value === undefined) return [];
  if (value instanceof Blob) return [[name, value]];
  if (value instanceof Date) return [[name, value.toISOString()]];
  if (value === null || typeof value !== 'object') return [[name, String(value ?? '')]];
  // Items that have fields of their own need an index, which keeps those fields together.
  const needsKeys = !Array.isArray(value) || value.some(hasFields);
  return Object.entries(value).flatMap(([key, item]) =>
    flatten(`${name}[${needsKeys ? key : ''}]`, item),
  );
}

function hasFields(value: FormValue): boolean {
  return Object(value) === value && !(value instanceof Blob || value instanceof Date);
}
