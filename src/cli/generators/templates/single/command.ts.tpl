import { command } from 'neuron-mvc';

export default command({
  description: '[%= title %]',
  options: {
    name: { type: 'string', description: 'Whom to greet', default: 'world' },
  },
  examples: ['neuron [%= commandName %] --name Alex'],
  run({ app, options }) {
    console.log(`Hello, ${options.name}, from ${app.environment}.`);
  },
});
