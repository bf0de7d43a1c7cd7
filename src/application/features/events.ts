import { relative, resolve } from 'node:path';
import { configureEvents } from '../../events/configure-events.ts';
import { ambiguity, type ClassIndex } from '../loading/class-index.ts';
import { isFolder } from '../loading/locate.ts';
import type { Groundwork } from '../wiring.ts';

export async function wireEvents(groundwork: Groundwork): Promise<void> {
  const { app, settings, configDir, code, synth, redis, offline, problems } = groundwork;
  const { events, log } = app;
  const classesOf = (kind: 'event' | 'listener'): Promise<ClassIndex> =>
    code.classes(kind === 'event' ? 'events' : listenersFolder(groundwork));
  await configureEvents(
    events,
    {
      configDir,
      settings: settings.section('events'),
      locate: (key) => settings.locate('events', key),
      synth,
      log,
      redis,
      connect: !offline,
      async findClass(kind, reference) {
        const [found, rival] = (await classesOf(kind)).find(reference);
        if (found && rival)
          problems.error({ file: rival.file.path }, ambiguity(reference, [found, rival]));
        return found?.Class;
      },
      classNames: async (kind) => (await classesOf(kind)).references(),
    },
    problems,
  );
}

/** The setting names the sources; a build has them at the same place under `dist/`. */
function listenersFolder({ settings, code, basePath }: Groundwork): string {
  const written = settings.get('events', 'listeners_path');
  const beside = resolve(code.path, '..', written);
  return relative(
    code.path,
    isFolder(beside) || !settings.has('events', 'listeners_path')
      ? beside
      : resolve(basePath, written),
  );
}
