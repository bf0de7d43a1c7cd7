import type { Command } from '../../command.ts';
import { APPLICATION_COMMANDS } from './application-commands.ts';
import { PART_COMMANDS } from './part-commands.ts';

export const GENERATE_COMMANDS: readonly Command[] = [...APPLICATION_COMMANDS, ...PART_COMMANDS];
