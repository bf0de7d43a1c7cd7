import { [%= relations.length > 0 ? 'belongsTo, ' : '' %]column, model, timestamps } from 'neuron-mvc';
[% for (const { names, from } of imports) { %]
import { [%= names %] } from '[%= from %]';
[% } %]

export class [%= name.pascal %] extends model('[%= table %]', {
  id: column.id(),
  [% for (const line of columns) { %]
  [%= line %]
  [% } %]
  ...timestamps(),
[% if (relations.length === 0) { %]
}) {}
[% } else { %]
}) {
  static relations = {
    [% for (const { relation, parent } of relations) { %]
    [%= relation %]: belongsTo(() => [%= parent.name %]),
    [% } %]
  };
}
[% } %]
