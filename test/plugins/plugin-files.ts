/** The source of a plugin with these keys. */
export function pluginSource(name: string, keys = '') {
  return `import * as neuron from 'neuron-mvc';
import { generator, plugin, redisKeys, setting } from 'neuron-mvc/plugin';
export default plugin({ name: '${name}', ${keys} });`;
}

/** The files of an application that lists these plugins, each given by its keys. */
export function withPlugins(plugins: Record<string, string>, moreSettings = '') {
  const paths = Object.keys(plugins).map((name) => `./app/plugins/${name}.js`);
  return {
    'config/neuron.yaml': `system:\n  plugins: [${paths.join(', ')}]\n${moreSettings}`,
    ...Object.fromEntries(
      Object.entries(plugins).map(([name, keys]) => [
        `app/plugins/${name}.js`,
        pluginSource(name, keys),
      ]),
    ),
  };
}
