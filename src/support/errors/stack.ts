import { isAbsolute, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Position } from './problems.ts';

const FRAMEWORK_FOLDER = fileURLToPath(new URL('../..', import.meta.url));
const FRAME = /^\s+at (?:async )?(?:[^(]*\()?(.+):(\d+):(\d+)\)?$/;

/** The innermost place in a stack that belongs neither to the framework nor to a package. */
export function applicationFrame(error: unknown): Position | undefined {
  const stack = error instanceof Error ? (error.stack ?? '').replace(error.message, '') : '';
  for (const frame of stack.split('\n')) {
    const [, place = '', line, column] = FRAME.exec(frame) ?? [];
    const file = place.startsWith('file://') ? fileURLToPath(place) : place;
    const isOwn =
      isAbsolute(file) &&
      !file.startsWith(FRAMEWORK_FOLDER) &&
      !file.includes(`${sep}node_modules${sep}`);
    if (isOwn) return { file, line: Number(line), column: Number(column) };
  }
  return undefined;
}
