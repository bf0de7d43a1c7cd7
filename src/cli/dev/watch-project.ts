import { basename, relative, sep } from 'node:path';
import { watch } from 'chokidar';
import type { Project } from '../../application/project.ts';
import { messageOf } from '../../support/errors/neuron-error.ts';
import { note } from '../terminal.ts';

type Kind = 'source' | 'template';

/** Folders at the top that a running application writes to, or never imports from. */
const UNWATCHED = /^(?:dist|cache|storage|logs|public|coverage|tmp|tests?)$/;
const SOURCE = /(?<!\.(?:generated|test|spec))\.(?:[cm]?[jt]s|ya?ml|ini)$|^\.env$/;
/** Other JSON may be data that the application itself writes. */
const JSON_SOURCE = /^(?:(?:app|config)[\\/].*|package|tsconfig)\.json$/;
const TEMPLATE = /\.(?:eta|md)$/;

/** Resolves once changes are seen, with the function that ends the watch. */
export async function watchProject(
  { root, basePath }: Omit<Project, 'plugins'>,
  onChange: (file: string, kind: Kind) => void,
): Promise<() => Promise<void>> {
  const roots = [...new Set([basePath, root])];
  const shortPath = (path: string): string =>
    relative(roots.find((each) => `${path}${sep}`.startsWith(each + sep)) ?? root, path);
  const isIgnored = (path: string): boolean => {
    const segments = shortPath(path).split(sep);
    const isHidden = (name: string) => name.startsWith('.') && name !== '.env';
    return (
      UNWATCHED.test(segments[0] ?? '') ||
      segments.some((name) => name === 'node_modules' || isHidden(name))
    );
  };
  const watcher = watch(roots, { ignored: isIgnored, ignoreInitial: true });
  watcher.on('all', (_event, file) => {
    if (SOURCE.test(basename(file)) || JSON_SOURCE.test(shortPath(file))) onChange(file, 'source');
    else if (TEMPLATE.test(file)) onChange(file, 'template');
  });
  watcher.on('error', (error) => note(`A change may go unseen: ${messageOf(error)}`));
  await new Promise<void>((resolve) => watcher.once('ready', resolve));
  return () => watcher.close();
}
