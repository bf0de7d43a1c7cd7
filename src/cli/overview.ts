import { didYouMean } from '../support/errors/suggest.ts';
import type { Command } from './command.ts';
import { paint } from './terminal.ts';

export type CommandSummary = Pick<Command, 'name' | 'description'>;

/** The text of `neuron --help`. */
export function overview(groups: Readonly<Record<string, readonly CommandSummary[]>>): string {
  const filled = Object.entries(groups).filter(([, commands]) => commands.length > 0);
  const names = filled.flatMap(([, commands]) => commands.map(({ name }) => name));
  const width = Math.max(...names.map((name) => name.length));
  const line = ({ name, description }: CommandSummary): string =>
    `  ${paint('cyan', name.padEnd(width))}  ${description}`.trimEnd();
  return [
    'Usage: neuron <command> [options]',
    ...filled.map(([title, commands]) => [paint('bold', title), ...commands.map(line)].join('\n')),
    'Example:\n  neuron mvc:routes:list --help',
  ].join('\n\n');
}

/** For a slip of the fingers, or a part of a name such as `routes` or `db`. */
export function suggestCommand(typed: string, names: readonly string[]): string {
  const parts = typed.split(':');
  const related = names.filter((name) => parts.every((part) => name.split(':').includes(part)));
  if (related.length > 0)
    return ` Did you mean ${related.map((name) => `"${name}"`).join(' or ')}?`;
  return didYouMean(typed, names) || ' Run "neuron --help" to see the commands.';
}
