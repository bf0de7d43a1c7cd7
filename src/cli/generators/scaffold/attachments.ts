import { camelCase } from '../../../support/text/naming.ts';
import { isAttachment } from '../field-types.ts';
import type { Name } from '../names.ts';
import type { LinkedField } from '../references.ts';

/** A field of the type `file` or `image`, which has a route and an action of its own. */
export interface AttachedField {
  readonly field: LinkedField;
  readonly route: string;
  readonly action: string;
  /** The end of its path. */
  readonly segment: string;
}

export function attachmentsOf(name: Name, fields: readonly LinkedField[]): AttachedField[] {
  return fields.filter(isAttachment).map((field) => ({
    field,
    route: `${name.routeStem}_${field.name.snake}`,
    action: `download${field.name.pascal}`,
    segment: field.name.kebab,
  }));
}

/** The markup that shows the image of `row`, or links to its file. */
export function showAttachment(row: string, { field, route }: AttachedField): string {
  const file = `${row}.${field.property}`;
  const address = `<%= it.urlHelper.${camelCase(route)}Path({ id: ${row}.id }) %>`;
  const name = `<%= ${file}.name %>`;
  const content =
    field.type === 'image' ? `<img src="${address}" alt="${name}" height="160">` : name;
  const link = `<a href="${address}">${content}</a>`;
  return field.optional ? `<% if (${file}) { %>${link}<% } %>` : link;
}
