import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { start } from 'node:repl';
import { PassThrough } from 'node:stream';
import { inspect } from 'node:util';
import type { Application } from '../../../application/application.ts';
import { servicesOf } from '../../../application/services.ts';
import { pascalCase } from '../../../support/naming.ts';
import { note, paint } from '../../terminal.ts';
import { withApplication } from '../../with-application.ts';

// In a context of its own, a typed `{}` would not be the framework's idea of a plain object.
const SHARED = { useGlobal: true, ignoreUndefined: true };

export function openConsole({ config }: { readonly config: string | undefined }): Promise<boolean> {
  return withApplication(config, async (app) => {
    const names = await namesOf(app);
    Object.assign(globalThis, names);
    if (!process.stdin.isTTY) return runPipedLines();
    note(paint('dim', `In ${app.environment}, with ${Object.keys(names).join(', ')}.`));
    await once(start({ ...SHARED, prompt: 'neuron> ' }), 'exit');
    return true;
  });
}

async function namesOf(app: Application): Promise<Record<string, unknown>> {
  const { code } = servicesOf(app).wiring;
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
  const input = new PassThrough();
  let hasFailed = false;
  let lineDone = (): void => {};
  const writer = (value: unknown): string => {
    hasFailed ||= value instanceof Error;
    return inspect(value);
  };
  const server = start({ ...SHARED, prompt: '', input, output: process.stdout, writer });
  server.displayPrompt = () => lineDone();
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
    if (hasFailed || !isOpen) break;
  }
  return !hasFailed;
}
