import { readFileSync } from 'node:fs';
import { html, type SafeHtml } from '../support/text/html.ts';
import type { Content, OpenApiDocument, Operation } from './document-types.ts';
import { anchorOf, fieldsTable, schemaView, typeOf } from './schema-view.ts';

interface Links {
  readonly document: string;
  readonly styles: string;
}

interface Entry {
  readonly path: string;
  readonly method: string;
  readonly operation: Operation;
}

export function referenceStyles(): string {
  return readFileSync(new URL('reference.css', import.meta.url), 'utf8');
}

/** The document for people. It has no script and no inline style, so any CSP lets it through. */
export function referencePage({ info, paths, components }: OpenApiDocument, links: Links): string {
  const entries = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method, operation })),
  );
  const tagOf = ({ operation }: Entry): string => operation.tags?.[0] ?? 'Other';
  const groups = [...new Set(entries.map(tagOf))].map(
    (tag) => html`<h2>${tag}</h2>${entries.filter((each) => tagOf(each) === tag).map(entryView)}`,
  );
  const schemas = Object.entries(components.schemas).map(
    ([name, schema]) =>
      html`<section id="${anchorOf(name)}"><h3>${name}</h3>${schemaView(schema)}</section>`,
  );
  return String(html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${info.title}</title>
<link rel="stylesheet" href="${links.styles}">
<main>
<h1>${info.title} <small>${info.version}</small></h1>
<p>${info.description} <a href="${links.document}">OpenAPI document</a></p>
${groups}
<h2>Schemas</h2>
${schemas}
</main>
</html>
`);
}

function entryView({ path, method, operation }: Entry): SafeHtml {
  const { operationId, summary, parameters = [], requestBody, responses } = operation;
  const fields = parameters.map((each) => ({ ...each, name: `${each.name} (${each.in})` }));
  const answers = Object.entries(responses).map(
    ([status, { description, content }]) =>
      html`<dt>${status} ${description}</dt><dd>${contentView(content)}</dd>`,
  );
  return html`<details id="${operationId}">
<summary><b class="${method}">${method.toUpperCase()}</b> <code>${path}</code> ${summary}</summary>
${fields.length > 0 ? html`<h3>Parameters</h3>${fieldsTable(fields)}` : ''}
${requestBody && html`<h3>Body</h3>${contentView(requestBody.content)}`}
<h3>Responses</h3><dl>${answers}</dl>
</details>
`;
}

/** Media types that share a schema are shown together. */
function contentView(content: Content = {}): SafeHtml[] {
  const entries = Object.entries(content);
  return [...new Set(entries.map(([, { schema }]) => schema))].map((schema) => {
    const types = entries.filter(([, each]) => each.schema === schema).map(([type]) => type);
    const label = html`<small>${types.join(', ')}</small>`;
    if (schema?.properties) return html`<p>${label}</p>${schemaView(schema)}`;
    return html`<p>${schema && typeOf(schema)} ${label}</p>`;
  });
}
