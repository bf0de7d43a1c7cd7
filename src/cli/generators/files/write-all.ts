import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { messageOf, NeuronError } from '../../../support/errors/neuron-error.ts';
import { displayPath } from '../../../support/errors/problems.ts';

interface Write {
  readonly file: string;
  readonly bytes: Buffer;
}

type Undo = (() => void)[];

/** Every file is written beside its place first, so a full disk or a refusal changes none. */
export function writeAll(writes: readonly Write[]): void {
  const undo: Undo = [];
  const attempt = <T>(file: string, step: () => T): T => {
    try {
      return step();
    } catch (cause) {
      for (const revert of undo.reverse()) revert();
      const message = `Nothing was written, because ${displayPath(file)} cannot be: ${messageOf(cause)}`;
      throw new NeuronError('E_GENERATOR', message, { cause });
    }
  };
  const staged = writes.map((write) => attempt(write.file, () => stage(write, undo)));
  for (const { draft, file } of staged) attempt(file, () => putInPlace(draft, file, undo));
}

function stage({ file: named, bytes }: Write, undo: Undo): { draft: string; file: string } {
  const existing = fs.existsSync(named) ? fs.statSync(named) : undefined;
  // A link stays a link.
  const file = existing ? fs.realpathSync(named) : named;
  const newFolder = fs.mkdirSync(dirname(file), { recursive: true });
  if (newFolder) undo.push(() => fs.rmSync(newFolder, { recursive: true, force: true }));
  const draft = join(dirname(file), `.${basename(file)}.${process.pid}`);
  undo.push(() => fs.existsSync(draft) && fs.rmSync(draft));
  fs.writeFileSync(draft, bytes, { mode: existing?.mode });
  return { draft, file };
}

function putInPlace(draft: string, file: string, undo: Undo): void {
  const before = fs.existsSync(file) ? fs.readFileSync(file) : undefined;
  fs.renameSync(draft, file);
  undo.push(() => (before ? fs.writeFileSync(file, before) : fs.rmSync(file)));
}
