import { join } from 'node:path';
import { plugin } from 'neuron-mvc/plugin';
import type { Files } from './files.ts';
import { setUpFiles } from './set-up.ts';
import { settings } from './settings.ts';
import { sweepCommand } from './sweep.ts';

declare module 'neuron-mvc/plugin' {
  interface AppMembers {
    readonly files: Files;
  }
}

export default plugin({
  name: 'files',
  settings,
  commands: { 'files:sweep': sweepCommand },
  testing: { settings: (folder) => ({ url: `file:${join(folder, 'files')}` }) },
  setup: setUpFiles,
});
