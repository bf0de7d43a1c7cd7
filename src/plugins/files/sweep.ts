import { acrossTenants, command, NeuronError } from 'neuron-mvc';
import { keptColumnsOf } from 'neuron-mvc/plugin';
import { keepers } from './attachments/keeper.ts';
import { attachmentFolder, PARTIAL, UPLOADS } from './paths.ts';
import type { FilesHost } from './settings.ts';
import { olderThan, type Store } from './stores/store.ts';

interface Sweeper {
  readonly store: Store;
  readonly host: FilesHost;
}

export const sweepers = new WeakMap<object, Sweeper>();

export const sweepCommand = command({
  description: 'Delete attachments that no row names, unfinished writes and expired uploads',
  options: {
    hours: { type: 'number', description: 'Spare files that are younger than this', default: 24 },
    'dry-run': { type: 'boolean', description: 'List the files, and delete nothing' },
  },
  examples: ['neuron files:sweep --dry-run', 'neuron files:sweep --hours 6'],
  async run({ app, options: { hours, 'dry-run': isDry } }) {
    if (!(hours >= 0)) throw new NeuronError('E_INVALID_ARGUMENT', '--hours must be 0 or more.');
    const sweeper = sweepers.get(app) as Sweeper;
    const paths = await acrossTenants(() => leftovers(sweeper, hours * 3600));
    for (const path of paths) {
      if (!isDry) await sweeper.store.remove(path);
      console.log(path);
    }
    const files = paths.size === 1 ? '1 file' : `${paths.size} files`;
    console.log(isDry ? `Would delete ${files}.` : `Deleted ${files}.`);
  },
});

/** Files are listed before rows are read, so one that a row gets meanwhile is not among them. */
async function leftovers({ store, host }: Sweeper, seconds: number): Promise<Set<string>> {
  const columns = host.models.flatMap((model) =>
    Object.values(keepers).flatMap((keeper) => keptColumnsOf(model, keeper)),
  );
  const ages = new Map([
    ...columns.map((column) => [attachmentFolder(column), seconds] as const),
    [PARTIAL, seconds],
    [UPLOADS, host.settings.keep_uploads_for],
  ]);
  const paths = new Set<string>();
  for (const [folder, age] of ages)
    for await (const path of olderThan(store, folder, age)) paths.add(path);
  for (const column of columns) for await (const path of column.resources()) paths.delete(path);
  return paths;
}
