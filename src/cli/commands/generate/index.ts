import type { Command } from '../../command.ts';

export const GENERATE_COMMANDS: readonly Command[] = [];
