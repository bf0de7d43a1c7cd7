import { CONFIG_OPTION, type Command, declareCommand, JSON_OPTION } from '../../command.ts';

export const WORK_COMMANDS: readonly Command[] = [
  declareCommand({
    name: 'dev',
    description: 'Serve the sources in development mode, and follow their changes',
    options: {
      ...CONFIG_OPTION,
      port: { type: 'number', short: 'p', description: 'In place of server.port' },
    },
    examples: ['neuron dev --port 4000'],
    run: async ({ options }) => (await import('./dev.ts')).dev(options),
  }),
  declareCommand({
    name: 'types',
    description: 'Write the types of the routes and requests',
    options: {
      ...CONFIG_OPTION,
      output: {
        type: 'string',
        short: 'o',
        description: 'The file to write; by default app/routes.generated.ts',
      },
      check: { type: 'boolean', description: 'Write nothing, and fail if the file is stale' },
    },
    examples: ['neuron types && tsc'],
    run: async ({ options }) => (await import('./types.ts')).types(options),
  }),
  declareCommand({
    name: 'check',
    description: 'Run every boot check and compile every template, connecting to nothing',
    options: {
      ...CONFIG_OPTION,
      types: { type: 'boolean', description: 'Also check the types of the code and the templates' },
      ...JSON_OPTION,
    },
    examples: ['neuron check', 'neuron check --types'],
    run: async ({ options, builtInNames }) =>
      (await import('./check.ts')).check(options, builtInNames),
  }),
  declareCommand({
    name: 'mvc:routes:list',
    description: 'List the routes',
    options: {
      ...CONFIG_OPTION,
      controller: { type: 'string', description: 'Only controllers whose name holds this' },
      method: { type: 'string', short: 'm', description: 'Only this HTTP method' },
      pattern: { type: 'string', short: 'p', description: 'Only paths that hold this' },
      ...JSON_OPTION,
    },
    examples: ['neuron mvc:routes:list --method POST --pattern /admin'],
    run: async ({ options }) => (await import('./list-routes.ts')).listRoutes(options),
  }),
  declareCommand({
    name: 'openapi',
    description: 'Print the OpenAPI 3.1 document',
    options: CONFIG_OPTION,
    examples: ['neuron openapi > openapi.json'],
    run: async ({ options }) => (await import('./openapi.ts')).openapi(options),
  }),
  declareCommand({
    name: 'console',
    description: 'Open a REPL with the application and its models',
    options: CONFIG_OPTION,
    examples: ['neuron console', "echo 'await Post.count()' | neuron console"],
    run: async ({ options }) => (await import('./console.ts')).openConsole(options),
  }),
];
