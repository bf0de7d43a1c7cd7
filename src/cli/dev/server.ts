// The process in which `neuron dev` runs the application. It loads the framework, then waits.

import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { bootInMode } from '../../application/boot.ts';
import { dispatch } from '../../application/lifecycle/dispatch.ts';
import { isTypeScript } from '../../application/loading/import-module.ts';
import { messageOf, NeuronError } from '../../support/errors/neuron-error.ts';
import { Problems } from '../../support/errors/problems.ts';
import { writeEditorSchemas } from '../plugins/editor-schemas.ts';
import { openProject } from '../project.ts';
import { exitWhenWritten, note } from '../terminal.ts';
import { freshTypes, typesFileOf, writeTypes } from '../types/write-types.ts';

/** An entry script that awaits `app.run()` never finishes loading. */
const LONGEST_START_MS = 3000;
/** What most applications load on top of boot. */
const PRELOADED = ['neuron-mvc', 'fastify', 'kysely'];

const [configDir = ''] = process.argv.splice(2);
const root = dirname(configDir);

// However the watcher ends, the port is let go.
process.on('disconnect', () => process.exit(1));
if (!process.connected) process.exit(1);
const told = new Promise((resolve) => process.once('message', resolve));
for (const name of PRELOADED) await Promise.race([told, import(name)]);
await told;
process.channel?.unref();

const started = start().catch(fail);
await Promise.race([started, delay(LONGEST_START_MS, undefined, { ref: false })]);
await updateTypes();
process.send?.('started');

async function start(): Promise<void> {
  const entry = ['ts', 'mts', 'js', 'mjs']
    .map((each) => join(root, `index.${each}`))
    .find(existsSync);
  if (!entry) return dispatch((await bootInMode(configDir, {}, { sources: true })).app);
  // Boot finds the application from the entry script.
  process.argv[1] = entry;
  await import(pathToFileURL(entry).href);
}

async function fail(error: unknown): Promise<void> {
  if (error instanceof NeuronError) note(error.message);
  else console.error(error);
  await updateTypes();
  await exitWhenWritten(1);
}

/** Here, because the DTOs and controllers are loaded already. Boot has reported any mistake. */
async function updateTypes(): Promise<void> {
  try {
    const project = await openProject(configDir);
    await writeEditorSchemas(project);
    const controllers = project.code.files('controllers');
    const isTyped = existsSync(join(root, 'tsconfig.json'));
    if (!isTyped && !controllers.some(({ path }) => isTypeScript(path))) return;
    const file = typesFileOf(project);
    const source = await freshTypes(project, file, new Problems());
    if (source !== undefined) writeTypes(file, source);
  } catch (error) {
    note(`The types were not written: ${messageOf(error)}`);
  }
}
