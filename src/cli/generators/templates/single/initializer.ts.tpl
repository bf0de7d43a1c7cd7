import type { Application, Initializer } from 'neuron-mvc';

/** Runs once at boot, when the database is open and routes can still be added. */
export default class [%= name.pascal %] implements Initializer {
  run(app: Application) {
    app.log.debug('Initialized [%= name.words %]');
  }
}
