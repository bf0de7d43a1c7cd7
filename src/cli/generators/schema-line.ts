/** The first line of a YAML file, by which an editor completes and checks it. */
export function schemaLine(schema: 'neuron' | 'routes' | 'request', depth = 1): string {
  const root = '../'.repeat(depth);
  return `# yaml-language-server: $schema=${root}node_modules/neuron-mvc/schemas/${schema}.json`;
}
