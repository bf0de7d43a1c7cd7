import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../../support/errors/neuron-error.ts';
import type { DialectName } from '../columns/column.ts';
import { stampOf } from './stamp.ts';

/** What a run does around its statements, for a script that is to be run by another client. */
const FRAMES = {
  sqlite: [
    ['pragma foreign_keys = off', 'begin immediate'],
    ['commit', 'pragma foreign_keys = on'],
  ],
  postgres: [['begin'], ['commit']],
  mysql: [['set names utf8mb4'], []],
} as const;

export function sqlScript(statements: readonly string[], dialect: DialectName): string {
  if (statements.length === 0) return '';
  const [before, after] = FRAMES[dialect];
  return [...before, ...statements, ...after].map((statement) => `${statement};\n`).join('');
}

/** Never replaces an earlier script. */
export function writeScript(folder: string, script: string): string {
  for (let stamp = Number(stampOf(new Date())); ; stamp++) {
    const file = join(folder, `${stamp}-sync.sql`);
    try {
      writeFileSync(file, script, { flag: 'wx' });
      return file;
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
  }
}
