[% if (event && !event.from) { %]
import type { [%= ['Application', event.name].sort().join(', ') %] } from 'neuron-mvc';
[% } else { %]
import type { Application } from 'neuron-mvc';
[% } %]
[% if (event?.from) { %]
import type { [%= event.name %] } from '[%= event.from %]';
[% } %]

export class [%= name.pascal %] {
  event(event: [%= event?.name ?? 'object' %], app: Application) {
    app.log.info(`[%= name.pascal %] heard ${event.constructor.name}`);
  }
}
