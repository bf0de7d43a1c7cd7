import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { type REPLEval, Recoverable, start } from 'node:repl';
import { PassThrough, Writable } from 'node:stream';
import type { Booted } from '../../../application/boot.ts';
import { pascalCase } from '../../../support/text/naming.ts';
import { note, paint } from '../../terminal.ts';
import { withApplication } from '../../with-application.ts';

// In a context of its own, a typed `{}` would not be the framework's idea of a plain object.
const SHARED = { useGlobal: true, ignoreUndefined: true };

export function openConsole({ config }: { readonly config: string | undefined }): Promise<boolean> {
  return withApplication(config, async (booted) => {
    const names = await namesOf(booted);
    Object.assign(globalThis, names);
    if (!process.stdin.isTTY) return runPipedLines();
    note(paint('dim', `In ${booted.app.environment}, with ${Object.keys(names).join(', ')}.`));
    await once(start({ ...SHARED, prompt: 'neuron> ' }), 'exit');
    return true;
  });
}

async function namesOf({ app, project: { code } }: Booted): Promise<Record<string, unknown>> {
  const names: Record<string, unknown> = { app };
  for (const kind of ['dtos', 'models']) {
    for (const { name, Class, file } of (await code.classes(kind)).all()) {
      // The REPL itself needs `Event` or `File`, so such a model is `ModelsEvent`.
      const isTaken = name in globalThis || name in names;
      names[isTaken ? [kind, ...file.folders, name].map(pascalCase).join('') : name] = Class;
    }
  }
  return names;
}

/** Node's REPL would start each line before the `await` of the last has ended. Stops at an error. */
async function runPipedLines(): Promise<boolean> {
  let outcome = 'done' as 'done' | 'unfinished' | 'failed';
  let lineDone = (): void => {};
  const input = new PassThrough();
  const output = new Writable({
    write(text, _encoding, next) {
      process[outcome === 'failed' ? 'stderr' : 'stdout'].write(text);
      next();
    },
  });
  const server = start({ ...SHARED, prompt: '', input, output });
  const evaluate = server.eval.bind(server);
  const watched: REPLEval = (code, context, file, finish) => {
    // What is thrown goes past the callback, so a line has failed until that says otherwise.
    outcome = 'failed';
    evaluate(code, context, file, (...answer) => {
      if (!answer[0]) outcome = 'done';
      else if (answer[0] instanceof Recoverable) outcome = 'unfinished';
      finish(...answer);
    });
  };
  Object.assign(server, { eval: watched, displayPrompt: () => lineDone() });
  let isOpen = true;
  server.once('exit', () => {
    isOpen = false;
    lineDone();
  });
  for await (const line of createInterface({ input: process.stdin })) {
    await new Promise<void>((resolve) => {
      lineDone = resolve;
      input.write(`${line}\n`);
    });
    if (outcome === 'failed' || !isOpen) break;
  }
  if (outcome === 'unfinished') note('The input ended inside a statement, which did not run.');
  return outcome === 'done';
}
