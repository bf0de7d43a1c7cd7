import { CONFIG_OPTION, type Command, declareCommand, JSON_OPTION } from '../../command.ts';

const DATA_LOSS_OPTION = {
  allowDataLoss: { type: 'boolean', description: 'Allow columns to be dropped or narrowed' },
} as const;

const LOCK_OPTION = {
  lockTimeout: {
    type: 'number',
    description: 'Seconds to wait for another process that is migrating; by default 600',
  },
} as const;

export const DATABASE_COMMANDS: readonly Command[] = [
  declareCommand({
    name: 'db:migration:generate',
    description: 'Write a migration from the difference between the models and the database',
    arguments: '[name]',
    options: {
      empty: { type: 'boolean', description: 'Write an empty migration, to fill in yourself' },
      ...DATA_LOSS_OPTION,
      ...CONFIG_OPTION,
    },
    examples: [
      'neuron db:migration:generate add-slugs',
      'neuron db:migration:generate fill-slugs --empty',
    ],
    run: async ({ args, options }) => (await import('./generate.ts')).generate(args[0], options),
  }),
  declareCommand({
    name: 'db:migrate',
    description: 'Run the pending migrations',
    options: { ...LOCK_OPTION, ...CONFIG_OPTION },
    examples: ['neuron db:migrate'],
    run: async ({ options }) => (await import('./migrations.ts')).runMigrations(options),
  }),
  declareCommand({
    name: 'db:rollback',
    description: 'Undo the migration that ran last',
    options: {
      steps: { type: 'number', description: 'Undo this many' },
      all: { type: 'boolean', description: 'Undo them all' },
      ...LOCK_OPTION,
      ...CONFIG_OPTION,
    },
    examples: ['neuron db:rollback --steps 2'],
    run: async ({ options }) => (await import('./migrations.ts')).rollBack(options),
  }),
  declareCommand({
    name: 'db:migrate:status',
    description: 'List the migrations, and which of them have run',
    options: { ...JSON_OPTION, ...CONFIG_OPTION },
    examples: ['neuron db:migrate:status --json'],
    run: async ({ options }) => (await import('./migrations.ts')).showStatus(options),
  }),
  declareCommand({
    name: 'db:seed',
    description: 'Run the seeds of app/seeds/, or those named',
    arguments: '[names...]',
    options: { ...LOCK_OPTION, ...CONFIG_OPTION },
    examples: ['neuron db:seed', 'neuron db:seed users posts'],
    run: async ({ args, options }) => (await import('./seed.ts')).runSeeds(args, options),
  }),
  declareCommand({
    name: 'db:pull',
    description: 'Write a model for each table and view of an existing database, and a baseline',
    isOverridable: true,
    options: {
      force: {
        type: 'boolean',
        short: 'f',
        description: 'Write every model afresh, over its file',
      },
      dryRun: { type: 'boolean', description: 'List the files and write none' },
      ...CONFIG_OPTION,
    },
    examples: ['neuron db:pull'],
    run: async ({ options }) => (await import('./pull.ts')).pull(options),
  }),
  declareCommand({
    name: 'db:sync',
    description: 'Change the database to match the models, with no migration',
    arguments: '[Model]',
    options: {
      dryRun: { type: 'boolean', description: 'Print the SQL and change nothing' },
      outputFolder: { type: 'string', description: 'Also write the SQL to a file in this folder' },
      withCopy: {
        type: 'boolean or string',
        description: 'Copy each table before it is changed, under this name if one is given',
      },
      ...DATA_LOSS_OPTION,
      ...LOCK_OPTION,
      ...CONFIG_OPTION,
    },
    examples: ['neuron db:sync --dry-run', 'neuron db:sync Post --with-copy old_posts'],
    run: async ({ args, options }) => (await import('./sync.ts')).runSync(args[0], options),
  }),
];
