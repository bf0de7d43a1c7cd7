import type { JsonSchema } from '../dto/json-schema.ts';
import { html, type SafeHtml } from '../support/text/html.ts';
import { humanize } from '../support/text/naming.ts';
import { referredName } from './components.ts';

interface Row {
  readonly name: string;
  readonly required: boolean;
  readonly schema: JsonSchema;
}

const RULES = 'format minimum maximum minLength maxLength minItems maxItems pattern default'.split(
  ' ',
);

export function anchorOf(schemaName: string): string {
  return `schema-${schemaName}`;
}

export function schemaView(schema: JsonSchema): SafeHtml {
  const rows = rowsOf(schema, '');
  return rows.length > 0 ? fieldsTable(rows) : html`<p>${typeOf(schema)}</p>`;
}

export function fieldsTable(rows: readonly Row[]): SafeHtml {
  const lines = rows.map(
    ({ name, required, schema }) =>
      html`<tr><th scope="row"><code>${name}</code> <small>${required ? 'required' : ''}</small></th>
<td>${typeOf(schema)}</td><td>${schema.description} <small>${rulesOf(schema)}</small></td></tr>`,
  );
  return html`<table>${lines}</table>`;
}

export function typeOf(schema: JsonSchema): SafeHtml {
  const name = referredName(schema);
  if (name !== undefined) return html`<a href="#${anchorOf(name)}">${name}</a>`;
  const members = (schema.anyOf ?? schema.oneOf) as JsonSchema[] | undefined;
  if (members) return either(members.map(typeOf));
  const values = ('const' in schema ? [schema.const] : schema.enum) as unknown[] | undefined;
  if (values) return either(values.map((value) => html`<code>${JSON.stringify(value)}</code>`));
  const items = schema.items as JsonSchema | undefined;
  const view = (type: unknown) =>
    type === 'array' && items ? html`list of ${typeOf(items)}` : html`${type}`;
  return either([schema.type ?? 'anything'].flat().map(view));
}

/** The fields of unnamed objects follow their parent, as `address.zip` or `lines[].sku`. */
function rowsOf(schema: JsonSchema, prefix: string): Row[] {
  if (schema.items) return rowsOf(schema.items as JsonSchema, `${prefix}[]`);
  const required = (schema.required ?? []) as string[];
  return Object.entries((schema.properties ?? {}) as Record<string, JsonSchema>).flatMap(
    ([key, field]) => {
      const name = prefix ? `${prefix}.${key}` : key;
      return [{ name, required: required.includes(key), schema: field }, ...rowsOf(field, name)];
    },
  );
}

function rulesOf(schema: JsonSchema): string {
  const shown = (value: unknown) => (typeof value === 'string' ? value : JSON.stringify(value));
  return RULES.filter((rule) => rule in schema)
    .map((rule) => `${humanize(rule).toLowerCase()}: ${shown(schema[rule])}`)
    .join(', ');
}

function either(views: readonly SafeHtml[]): SafeHtml {
  return html`${views.map((view, index) => [index > 0 ? ' or ' : '', view])}`;
}
