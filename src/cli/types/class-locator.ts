import { join } from 'node:path';
import { ClassIndex } from '../../application/loading/class-index.ts';
import type { ModuleFile } from '../../application/loading/code-folder.ts';
import type { Project } from '../../application/project.ts';
import { kebabCase, pascalCase } from '../../support/text/naming.ts';
import { readTextFile } from '../../support/text/text-file.ts';

interface Export {
  readonly path: string;
  readonly exportName: string;
}

const DECLARED = /^export\s+(?:abstract\s+)?(?:class|const)\s+([\p{L}\d_$]+)/gmu;
const LISTED = /^export\s*\{([^}]*)\}(?!\s*from)/gm;
const DEFAULT = /^export\s+default\s+(?:class\b\s*)?(?!extends\b)([\p{L}\d_$]*)/mu;

/** Finds the classes of a folder by boot's rules, but from their text: they may not load yet. */
export function classLocator(
  { code, problems }: Project,
  kind: 'controllers' | 'models',
): (name: string, alternative?: string) => Export {
  const index = new ClassIndex();
  const exports = new Map<unknown, Export>();
  for (const file of code.files(kind)) {
    const source = problems.attempt(() => readTextFile(file.path)) ?? '';
    for (const [name, exportName] of exportsIn(source, file)) {
      const StandIn = class {};
      exports.set(StandIn, { path: file.path, exportName });
      index.add(file, { [name]: StandIn });
    }
  }
  return (name, alternative = '') => {
    const [found] = [...index.find(name), ...index.find(alternative)];
    return exports.get(found?.Class) ?? conventionalPlace(code.path, kind, name);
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

function conventionalPlace(codePath: string, kind: string, name: string): Export {
  const segments = name.split(/[\\/]/);
  const own = segments.slice(segments.findLastIndex((each) => each.toLowerCase() === kind) + 1);
  const path = `${join(codePath, kind, ...own.map(kebabCase))}.ts`;
  return { path, exportName: own.at(-1) ?? name };
}
