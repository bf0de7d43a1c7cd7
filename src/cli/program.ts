import { parseArgs } from 'node:util';
import { type Invocation, parseCommandLine } from '../application/lifecycle/command-line.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import type { Command } from './command.ts';
import { COMMAND_GROUPS } from './commands/index.ts';
import { nearestConfigFolder } from './config-folder.ts';
import { type CommandSummary, overview, suggestCommand } from './overview.ts';
import { findOwnCommands } from './own-commands/find.ts';
import { ownPackage } from './own-package.ts';
import { mayHavePlugins } from './plugins/has-plugins.ts';
import { note, print, reserveStandardOutput } from './terminal.ts';

const USAGE_ERROR = 2;

/** Runs a command line, and gives the exit code. */
export async function runProgram(argv: readonly string[]): Promise<number> {
  const [name = '--help', ...rest] = argv;
  if (name === 'help') return runProgram([...rest.slice(0, 1), '--help']);
  try {
    if (name === '--version' || name === '-V') print(ownPackage().version);
    else if (name === '--help' || name === '-h') print(overview(await allGroups()));
    else return await runNamed(name, rest);
    return 0;
  } catch (error) {
    // The framework's own errors say what to do; a stack helps only with the others.
    if (error instanceof NeuronError) note(error.message);
    else console.error(error);
    return 1;
  }
}

async function allGroups(): Promise<Record<string, readonly CommandSummary[]>> {
  const configDir = nearestConfigFolder();
  const Plugins =
    configDir && mayHavePlugins(configDir) ? (await ofPlugins(configDir)).commands : [];
  const Application = findOwnCommands(undefined);
  const isHidden = ({ name, isOverridable }: Command) =>
    isOverridable && [...Plugins, ...Application].some((own) => own.name === name);
  const builtIn = Object.entries(COMMAND_GROUPS).map(([title, group]) => [
    title,
    group.filter((each) => !isHidden(each)),
  ]);
  return { ...Object.fromEntries(builtIn), Plugins, Application };
}

async function ofPlugins(config: string) {
  const { openProject } = await import('./project.ts');
  const { pluginCommands, dormantCommand } = await import('./plugins/plugin-commands.ts');
  const project = await openProject(config);
  const commands = pluginCommands(project);
  const find = async (name: string): Promise<Command | undefined> => {
    const found = commands.find((each) => each.name === name);
    // The command may belong to a plugin that failed to load.
    if (!found && mayHavePlugins(project.configDir)) project.problems.throwIfAny('E_BOOT');
    return found ?? dormantCommand(name, project);
  };
  return { commands, find };
}

/** The config folder decides which commands exist, so it is read before the rest is parsed. */
function configIn(args: readonly string[]): string | undefined {
  const options = { config: { type: 'string', short: 'c' } } as const;
  const { config } = parseArgs({ args: [...args], options, strict: false }).values;
  return typeof config === 'string' ? config : undefined;
}

async function runNamed(name: string, argv: readonly string[]): Promise<number> {
  const builtIn = Object.values(COMMAND_GROUPS).flat();
  const command = builtIn.find((each) => each.name === name);
  if (command && !command.isOverridable) return runCommand(command, argv);
  const own = findOwnCommands(configIn(argv));
  const found = own.find((each) => each.name === name);
  if (found) {
    const { loadOwnCommand } = await import('./own-commands/load.ts');
    return runCommand(await loadOwnCommand(found), argv);
  }
  const config = configIn(argv) ?? nearestConfigFolder();
  const plugins = config === undefined ? undefined : await ofPlugins(config);
  const added = (await plugins?.find(name)) ?? command;
  if (added) return runCommand(added, argv);
  const names = [...builtIn, ...own, ...(plugins?.commands ?? [])].map((each) => each.name);
  note(`There is no command "${name}".${suggestCommand(name, names)}`);
  return USAGE_ERROR;
}

async function runCommand(command: Command, argv: readonly string[]): Promise<number> {
  const examples = command.examples.map((example) => `  ${example}`).join('\n');
  const commandLine = {
    ...command,
    name: `neuron ${command.name}`,
    description: `${command.description}.\n\nExample:\n${examples}`,
  };
  const parsed = await parseCommandLine(commandLine, ownPackage().version, argv);
  if ('exitCode' in parsed) return parsed.exitCode;
  if (parsed.options.json === true) reserveStandardOutput();
  const builtInNames = Object.values(COMMAND_GROUPS).flatMap((group) =>
    group.filter(({ isOverridable }) => !isOverridable).map(({ name }) => name),
  );
  const outcome = await command.run({ ...(parsed as Invocation), builtInNames });
  return outcome === false ? 1 : Number(process.exitCode ?? 0);
}
