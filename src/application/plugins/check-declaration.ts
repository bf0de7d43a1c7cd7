import { didYouMean } from '../../support/errors/suggest.ts';
import { commandMistake } from './command.ts';
import type { Plugin } from './plugin.ts';

const NAME = /^[a-z][a-z\d_]*$/;
const KEYS = [
  'name',
  'requires',
  'after',
  'settings',
  'localSettings',
  'routeKeys',
  'routeColumns',
  'migrations',
  'commands',
  'generators',
  'renders',
  'types',
  'generatedText',
  'testing',
  'setup',
] satisfies (keyof Plugin)[];

/** The first thing wrong with a default export, which in JavaScript no compiler has seen. */
export function declarationMistake(plugin: Plugin | undefined): string | undefined {
  if (typeof plugin !== 'object' || typeof plugin?.name !== 'string') {
    return 'its default export must be plugin({ name, setup }), from neuron-mvc/plugin.';
  }
  if (!NAME.test(plugin.name)) return `its name "${plugin.name}" must be in snake_case.`;
  const unknown = Object.keys(plugin).find((key) => !KEYS.some((known) => known === key));
  if (unknown) return `a plugin has no key "${unknown}".${didYouMean(unknown, KEYS)}`;
  const noList = (['requires', 'after'] as const).find((key) => !Array.isArray(plugin[key] ?? []));
  if (noList) return `"${noList}" must be a list of names.`;
  return entryMistakes(plugin).next().value;
}

function* entryMistakes(plugin: Plugin): Generator<string, undefined> {
  for (const group of ['settings', 'routeKeys'] as const) {
    for (const [key, definition] of Object.entries(plugin[group] ?? {})) {
      if (typeof definition?.parse === 'function') continue;
      yield `${group}.${key} must be made by setting.string() or its like.`;
    }
  }
  for (const [key, migration] of Object.entries(plugin.migrations ?? {})) {
    if (typeof migration?.up !== 'function') yield `migrations.${key} must be { up, down }.`;
  }
  for (const group of ['commands', 'generators'] as const) {
    for (const [key, declared] of Object.entries(plugin[group] ?? {})) {
      const mistake = commandMistake(declared, 'it needs a description and a run function.');
      if (mistake) yield `${group}.${key}: ${mistake}`;
    }
  }
  for (const key of Object.keys(plugin.generators ?? {})) {
    if (Object.hasOwn(plugin.commands ?? {}, key)) yield `"${key}" is a command and a generator.`;
  }
}
