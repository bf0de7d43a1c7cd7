import type { Command } from '../command.ts';
import { CACHE_COMMANDS } from './cache/index.ts';
import { DATABASE_COMMANDS } from './db/index.ts';
import { GENERATE_COMMANDS } from './generate/index.ts';
import { WORK_COMMANDS } from './work/index.ts';

/** The built-in commands, as `neuron --help` lists them. */
export const COMMAND_GROUPS: Readonly<Record<string, readonly Command[]>> = {
  Work: WORK_COMMANDS,
  Cache: CACHE_COMMANDS,
  Database: DATABASE_COMMANDS,
  Generate: GENERATE_COMMANDS,
};
