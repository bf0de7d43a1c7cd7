import { join } from 'node:path';
import { bootForTest, type TestOptions } from 'neuron-mvc/testing';
import { appFolder } from '../helpers/boot-app.ts';
import type { Files } from '../helpers/temp-folder.ts';

export const NOTES: Files = {
  'app/models/note.js': `import { column, model } from 'neuron-mvc';
    export class Note extends model('notes', { id: column.id(), text: column.string() }) {}`,
};

export function bootFiles(files: Files, options: TestOptions = {}) {
  return bootForTest({ config: join(appFolder(files), 'config'), env: {}, ...options });
}
