import { declareCommand } from '../../command.ts';
import { API_OPTION, GENERATOR_OPTIONS, generator, WRITE_OPTIONS } from './declare.ts';

export const APPLICATION_COMMANDS = [
  declareCommand({
    name: 'new',
    description: 'Write a new application',
    arguments: '<folder>',
    options: {
      ...API_OPTION,
      from: {
        type: 'string',
        description: 'A tarball, git URL or folder of neuron-mvc; by default, this copy',
      },
      ...WRITE_OPTIONS,
    },
    examples: ['neuron new blog', 'neuron new shop --api --from ../neuron-mvc-1.0.0.tgz'],
    run: async ({ args: [folder = ''], options }) =>
      (await import('./generate.ts')).generateApplication(folder, options),
  }),
  declareCommand({
    name: 'scaffold:generate',
    description: 'Write a model with all that lists, shows and edits it',
    arguments: '<name> <fields...>',
    options: { ...API_OPTION, ...GENERATOR_OPTIONS },
    examples: [
      'neuron scaffold:generate Post title:string body:text published:boolean author:references',
      'neuron scaffold:generate Item sku:string:unique price:decimal:optional size:enum:s,m,l --api',
    ],
    run: generator('scaffold'),
  }),
  declareCommand({
    name: 'auth:generate',
    description: 'Write sign-up, sign-in, sign-out and the auth filter',
    options: { ...API_OPTION, ...GENERATOR_OPTIONS },
    examples: ['neuron auth:generate'],
    run: generator('auth'),
  }),
];
