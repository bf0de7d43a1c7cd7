import {
  CONFIG_OPTION,
  type Command,
  declareCommand,
  FORCE_OPTION,
  JSON_OPTION,
} from '../../command.ts';

export const CACHE_COMMANDS: readonly Command[] = [
  declareCommand({
    name: 'mvc:cache:clear',
    description: 'Remove entries from the view and page cache',
    options: {
      type: {
        type: 'string',
        short: 't',
        description: 'Only this type: page, view, html, markdown, json or xml',
      },
      expired: { type: 'boolean', short: 'e', description: 'Only what has expired' },
      tag: { type: 'list', description: 'Only pages with this tag; may be repeated' },
      ...FORCE_OPTION,
      ...CONFIG_OPTION,
    },
    examples: ['neuron mvc:cache:clear --tag posts --force'],
    run: async ({ options }) => (await import('./clear.ts')).clear(options),
  }),
  declareCommand({
    name: 'mvc:cache:stats',
    description: 'Show what the view and page cache holds',
    options: {
      ...JSON_OPTION,
      detailed: { type: 'boolean', short: 'd', description: 'Add the figures of each type' },
      ...CONFIG_OPTION,
    },
    examples: ['neuron mvc:cache:stats --detailed'],
    run: async ({ options }) => (await import('./stats.ts')).stats(options),
  }),
];
