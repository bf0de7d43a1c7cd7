import { existsSync, readFileSync, statSync } from 'node:fs';
import { displayPath } from '../../../support/errors/problems.ts';
import { refuse } from '../refuse.ts';
import { formatter } from './formatter.ts';
import type { Plan, PlannedFile } from './plan.ts';
import { writeAll } from './write-all.ts';

export type Action = 'create' | 'update' | 'overwrite' | 'identical' | 'keep';

export interface Outcome {
  readonly file: string;
  readonly action: Action;
}

/** Each takes a process. */
const FORMATTED_AT_ONCE = 16;

/** Writes the whole plan or none of it, and tells what became of each file. */
export async function applyPlan(plan: Plan, { dryRun = false } = {}): Promise<Outcome[]> {
  const format = formatter(plan.root);
  const files = [...plan.files];
  const steps: (Outcome & { bytes: Buffer })[] = [];
  while (files.length > 0) {
    const some = await Promise.all(
      files.splice(0, FORMATTED_AT_ONCE).map(async ([file, { content, ifExists }]) => {
        const bytes = Buffer.from(
          typeof content === 'string' ? await format(file, content) : content,
        );
        return { file, bytes, action: actionFor(file, bytes, ifExists) };
      }),
    );
    steps.push(...some);
  }
  const lost = steps.filter(({ action }) => action === 'overwrite');
  if (lost.length > 0 && !plan.force) {
    const list = lost.map(({ file }) => `  ${displayPath(file)}\n`).join('');
    refuse(`Nothing was written, because these exist:\n${list}To overwrite them, add --force.`);
  }
  if (!dryRun) writeAll(steps.filter(({ action }) => action !== 'identical' && action !== 'keep'));
  return steps.map(({ file, action }) => ({ file, action }));
}

function actionFor(file: string, bytes: Buffer, ifExists: PlannedFile['ifExists']): Action {
  if (!existsSync(file)) return 'create';
  if (statSync(file).isDirectory()) {
    refuse(`Nothing was written, because ${displayPath(file)} is a folder.`);
  }
  if (readFileSync(file).equals(bytes)) return 'identical';
  return ifExists === 'refuse' ? 'overwrite' : ifExists;
}
