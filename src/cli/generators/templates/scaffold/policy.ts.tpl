[% const change = owner ? `(user, rows) => rows.where('${owner.property}', user.id)` : '() => true'; %]
import { [%= tenants ? '' : 'forGuests, ' %]policy } from 'neuron-mvc/policies';
[% for (const { names, from } of imports) { %]
import { [%= names %] } from '[%= from %]';
[% } %]

// A rule refuses a visitor who is not signed in, unless it is wrapped in forGuests().
export default policy([%= name.pascal %], {
  view: [%= tenants ? '() => true' : 'forGuests(() => true)' %],
  create: () => true,
  update: [%= change %],
  delete: [%= change %],
});
