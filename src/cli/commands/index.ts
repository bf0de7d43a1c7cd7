import type { Command } from '../command.ts';
import { DATABASE_COMMANDS } from './db/index.ts';
import { GENERATE_COMMANDS } from './generate/index.ts';

/** The built-in commands, as `neuron --help` lists them. */
export const COMMAND_GROUPS: Readonly<Record<string, readonly Command[]>> = {
  Database: DATABASE_COMMANDS,
  Generate: GENERATE_COMMANDS,
};
