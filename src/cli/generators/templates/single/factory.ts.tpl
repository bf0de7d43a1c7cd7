[% for (const { names, from } of imports) { %]
import { [%= names %] } from '[%= from %]';
[% } %]
[% if (counts) { %]

let count = 0;
[% } %]

/** Stores a valid [%= name.words %]. `values` replace the made-up ones. */
export async function create[%= name.pascal %](values: ConstructorParameters<typeof [%= className %]>[0] = {}) {
  [% if (counts) { %]
  count += 1;
  [% } %]
  [% if (entries.length === 0) { %]
  return [%= className %].create(values);
  [% } else { %]
  return [%= className %].create({
    [% for (const { property, value } of entries) { %]
    [%= property %]: [%= value %],
    [% } %]
    ...values,
  });
  [% } %]
}
