import { join } from 'node:path';
import { ClassIndex } from '../../application/loading/class-index.ts';
import type { ModuleFile } from '../../application/loading/code-folder.ts';
import { isTypeScript } from '../../application/loading/import-module.ts';
import type { Project } from '../../application/project.ts';
import type { ActionReference, Route } from '../../routing/route.ts';
import { kebabCase, pascalCase } from '../../support/text/naming.ts';
import { readTextFile } from '../../support/text/text-file.ts';
import { block, quote, typeOfExport } from './source-text.ts';

interface Export {
  readonly path: string;
  readonly exportName: string;
}

const DECLARED = /^export\s+(?:abstract\s+)?(?:class|const)\s+([\p{L}\d_$]+)/gmu;
const LISTED = /^export\s*\{([^}]*)\}(?!\s*from)/gm;
const DEFAULT = /^export\s+default\s+(?:class\b\s*)?(?!extends\b)([\p{L}\d_$]*)/mu;

/** A type that reads each action from its controller, and so fails to compile when one is gone. */
export function actionTypes(routes: readonly Route[], project: Project, from: string): string[] {
  const locate = controllerLocator(project);
  const actions = routes
    .flatMap(({ action, form }) => [action ?? [], form ?? []].flat())
    .filter(({ controller }) => !/(?:^|[\\/])HttpCodes$/.test(controller))
    .flatMap((reference) => {
      const { path, exportName } = locate(reference);
      if (!isTypeScript(path)) return [];
      return `InstanceType<${typeOfExport(from, path, exportName)}>[${quote(reference.action)}],`;
    });
  if (actions.length === 0) return [];
  const comment = '/** An error here means that a route names an action that does not exist. */';
  return [`${comment}\nexport type Actions = ${block([...new Set(actions)], '[', ']')};`];
}

/** Finds controllers by boot's rules, but from their text: they may not load yet. */
function controllerLocator({ code, problems }: Project): (reference: ActionReference) => Export {
  const index = new ClassIndex();
  const exports = new Map<unknown, Export>();
  for (const file of code.files('controllers')) {
    const source = problems.attempt(() => readTextFile(file.path)) ?? '';
    for (const [name, exportName] of exportsIn(source, file)) {
      const StandIn = class {};
      exports.set(StandIn, { path: file.path, exportName });
      index.add(file, { [name]: StandIn });
    }
  }
  return ({ controller, alternative = '' }) => {
    const [found] = [...index.find(controller), ...index.find(alternative)];
    return exports.get(found?.Class) ?? conventionalPlace(code.path, controller);
  };
}

/** Each name that a routes file could use, with the export behind it. */
function exportsIn(source: string, { stem }: ModuleFile): [string, string][] {
  const declared = [...source.matchAll(DECLARED)].map(([, name = '']) => name);
  const listed = [...source.matchAll(LISTED)].flatMap(([, list = '']) => list.split(','));
  const fallback = DEFAULT.exec(source);
  const unnamed = fallback ? [`${fallback[1] || pascalCase(stem)} as default`] : [];
  return [...declared, ...listed, ...unnamed].map((entry) => {
    const [local = '', exported = local] = entry.trim().split(/\s+as\s+/);
    return [exported === 'default' ? local : exported, exported];
  });
}

function conventionalPlace(codePath: string, controller: string): Export {
  const segments = controller.split(/[\\/]/);
  const own = segments.slice(segments.findLastIndex((each) => /^controllers$/i.test(each)) + 1);
  const path = `${join(codePath, 'controllers', ...own.map(kebabCase))}.ts`;
  return { path, exportName: own.at(-1) ?? controller };
}
