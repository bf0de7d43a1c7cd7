import { dto, field } from 'neuron-mvc';
import { job } from 'neuron-mvc/jobs';

export default job({
  input: dto({ id: field.integer() }),
  async run({ id }, { app }) {
    app.log.info({ id }, '[%= title %]');
  },
});
