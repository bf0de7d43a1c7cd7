import { [%= relations.length > 0 ? 'belongsTo, ' : '' %]column, model, timestamps } from 'neuron-mvc';
[% if (hasFiles) { %]
import { attachment } from 'neuron-mvc/files';
[% } %]
[% for (const { names, from } of imports) { %]
import { [%= names %] } from '[%= from %]';
[% } %]

[% const body = relations.length === 0 ? '{}' : '{'; %]
[% if (options) { %]
[% const indexes = options.indexes.map((index) => `{ columns: ['${index.columns.join("', '")}'], unique: true }`); %]
export class [%= name.pascal %] extends model(
  '[%= table %]',
  {
    id: column.id(),
    [% for (const line of columns) { %]
    [%= line %]
    [% } %]
    ...timestamps(),
  },
  [% if (indexes.length === 0) { %]
  { tenant: '[%= options.tenant %]' },
  [% } else { %]
  {
    tenant: '[%= options.tenant %]',
    [% if (indexes.length === 1) { %]
    indexes: [[%= indexes[0] %]],
    [% } else { %]
    indexes: [
      [% for (const index of indexes) { %]
      [%= index %],
      [% } %]
    ],
    [% } %]
  },
  [% } %]
) [%= body %]
[% } else { %]
export class [%= name.pascal %] extends model('[%= table %]', {
  id: column.id(),
  [% for (const line of columns) { %]
  [%= line %]
  [% } %]
  ...timestamps(),
}) [%= body %]
[% } %]
[% if (relations.length > 0) { %]
  static relations = {
    [% for (const { relation, parent } of relations) { %]
    [%= relation %]: belongsTo(() => [%= parent.name %]),
    [% } %]
  };
}
[% } %]
