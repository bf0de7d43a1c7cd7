import { isTypeScript } from '../../application/loading/import-module.ts';
import type { Project } from '../../application/project.ts';
import type { Route } from '../../routing/route.ts';
import { classLocator } from './class-locator.ts';
import { block, quote, typeOfExport } from './source-text.ts';

/** A type that reads each action from its controller, and so fails to compile when one is gone. */
export function actionTypes(routes: readonly Route[], project: Project, from: string): string[] {
  const locate = classLocator(project, 'controllers');
  const actions = routes
    .flatMap(({ action, form }) => [action ?? [], form ?? []].flat())
    .filter(({ controller }) => !/(?:^|[\\/])HttpCodes$/.test(controller))
    .flatMap((reference) => {
      const { path, exportName } = locate(reference.controller, reference.alternative);
      if (!isTypeScript(path)) return [];
      return `InstanceType<${typeOfExport(from, path, exportName)}>[${quote(reference.action)}],`;
    });
  if (actions.length === 0) return [];
  const comment = '/** An error here means that a route names an action that does not exist. */';
  return [`${comment}\nexport type Actions = ${block([...new Set(actions)], '[', ']')};`];
}
