import { appFolder } from './boot-app.ts';
import { startNode, type Variables, WITH_TYPESCRIPT } from './start-node.ts';
import type { Files } from './temp-folder.ts';

interface Options {
  files?: Files;
  args?: string[];
  env?: Variables;
}

/** Runs `source` as the entry script of an application. */
export function startScript(source: string, { files, args = [], env }: Options = {}) {
  const folder = appFolder({ 'index.js': source, ...files });
  const hasTypeScript = Object.keys(files ?? {}).some((name) => name.endsWith('.ts'));
  const flags = hasTypeScript ? WITH_TYPESCRIPT : [];
  const started = startNode(folder, [...flags, 'index.js', ...args], env);
  const url = async () => (await started.printed(/Listening on (\S+)\n/))[1]!;
  return { ...started, folder, url };
}
