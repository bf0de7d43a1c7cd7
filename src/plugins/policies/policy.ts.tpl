import { policy } from 'neuron-mvc/policies';
import { [%= model %] } from '[%= from %]';

// A rule gives true, false or a filter, as in (user, rows) => rows.where('userId', user.id).
export default policy([%= model %], {
  view: () => false,
  create: () => false,
  update: () => false,
  delete: () => false,
});
