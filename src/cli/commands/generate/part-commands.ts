import { declareCommand } from '../../command.ts';
import { API_OPTION, GENERATOR_OPTIONS, generator } from './declare.ts';

export const PART_COMMANDS = [
  declareCommand({
    name: 'controller:generate',
    description: 'Write a controller with routes, pages and tests',
    arguments: '<name> [actions...]',
    options: { ...API_OPTION, ...GENERATOR_OPTIONS },
    examples: ['neuron controller:generate Admin/Report index sales'],
    run: generator('controller'),
  }),
  declareCommand({
    name: 'model:generate',
    description: 'Write a model with its migration and a factory for tests',
    arguments: '<name> [fields...]',
    options: GENERATOR_OPTIONS,
    examples: ['neuron model:generate Comment body:text post:references'],
    run: generator('model'),
  }),
  declareCommand({
    name: 'request:generate',
    description: 'Write a request file that guards a route',
    arguments: '<name> [fields...]',
    options: GENERATOR_OPTIONS,
    examples: ['neuron request:generate contact email:email message:text phone:string:optional'],
    run: generator('request'),
  }),
  declareCommand({
    name: 'filter:generate',
    description: 'Write a filter',
    arguments: '<name>',
    options: GENERATOR_OPTIONS,
    examples: ['neuron filter:generate api-key'],
    run: generator('filter'),
  }),
  declareCommand({
    name: 'event:generate',
    description: 'Write an event class',
    arguments: '<name>',
    options: GENERATOR_OPTIONS,
    examples: ['neuron event:generate PostPublished'],
    run: generator('event'),
  }),
  declareCommand({
    name: 'listener:generate',
    description: 'Write a listener, and subscribe it to an event',
    arguments: '<name>',
    options: {
      event: { type: 'string', short: 'e', description: "Your event class, or the framework's" },
      ...GENERATOR_OPTIONS,
    },
    examples: ['neuron listener:generate NotifyReaders --event PostPublished'],
    run: generator('listener'),
  }),
  declareCommand({
    name: 'initializer:generate',
    description: 'Write an initializer, which runs at boot',
    arguments: '<name>',
    options: GENERATOR_OPTIONS,
    examples: ['neuron initializer:generate Mail'],
    run: generator('initializer'),
  }),
  declareCommand({
    name: 'command:generate',
    description: 'Write a command for the neuron program',
    arguments: '<name>',
    options: GENERATOR_OPTIONS,
    examples: ['neuron command:generate report:send'],
    run: generator('command'),
  }),
];
