import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Node } from 'typescript/ast';
import type { API, Diagnostic, ParsedCommandLine, Project, Snapshot } from 'typescript/sync';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import { displayPath } from '../../support/errors/problems.ts';
import { ownPackage } from '../own-package.ts';

export type Syntax = typeof import('typescript/ast');
type Library = typeof import('typescript/sync');

/** Why the types of the application in `root` cannot be checked, if they cannot. */
export function compilerObstacle(root: string): string | undefined {
  const config = join(root, 'tsconfig.json');
  if (!existsSync(config)) return `Checking types needs ${displayPath(config)}.`;
  if (entryOf(root, 'sync')) return undefined;
  return 'Checking types needs TypeScript 7.1 or later. Install it: npm install -D typescript';
}

/** Starts the application's own TypeScript. Close it when done. */
export async function startCompiler(root: string): Promise<Compiler> {
  const obstacle = compilerObstacle(root);
  if (obstacle) throw new NeuronError('E_NO_COMPILER', obstacle);
  const load = (name: string) => import(pathToFileURL(entryOf(root, name) ?? '').href);
  return new Compiler(root, await load('sync'), await load('ast'));
}

function entryOf(root: string, name: string): string | undefined {
  try {
    const paths = [root, ownPackage().folder];
    return createRequire(import.meta.url).resolve(`typescript/${name}`, { paths });
  } catch {
    return undefined;
  }
}

/** The compiler's process, with the options of tsconfig.json and files that exist only for it. */
export class Compiler {
  readonly syntax: Syntax;
  readonly library: Library;
  readonly config: ParsedCommandLine;
  readonly #root: string;
  readonly #api: API;
  #snapshot: Snapshot | undefined;

  constructor(root: string, library: Library, syntax: Syntax) {
    this.#root = root;
    this.library = library;
    this.syntax = syntax;
    this.#api = new library.API({ cwd: root });
    this.config = this.#api.parseConfigFile(join(root, 'tsconfig.json'));
  }

  /** The application with `files` laid over it, and `options` over its own. */
  open(files: ReadonlyMap<string, string>, options: object = {}): Project {
    const path = join(this.#root, 'tsconfig.check.generated.json');
    const config = {
      extends: './tsconfig.json',
      compilerOptions: { noEmit: true, ...options },
      references: this.config.projectReferences?.map(({ path }) => ({ path })),
      files: [...this.config.fileNames, ...files.keys()],
      include: [],
    };
    const layer = { ...Object.fromEntries(files), [path]: JSON.stringify(config) };
    const fileSystem = { kind: 'layer', files: layer } as const;
    // An update parses only what has changed.
    this.#snapshot =
      this.#snapshot?.update({ fileSystem, ensurePrograms: true }) ??
      this.#api.createSnapshot({ fileSystem, openProjects: [path] });
    const project = this.#snapshot.getConfiguredProject(path);
    if (project) return project;
    throw new NeuronError('E_NO_COMPILER', 'TypeScript could not open tsconfig.json.');
  }

  /** What `tsc --noEmit` would report. */
  diagnose({ program }: Project): Diagnostic[] {
    const { declaration, composite } = this.config.options;
    const early = [...this.config.errors, ...program.getSyntacticDiagnostics()];
    if (early.length > 0) return early;
    return [
      ...program.getProgramDiagnostics(),
      ...program.getSemanticDiagnostics(),
      ...program.getGlobalDiagnostics(),
      ...(declaration || composite ? program.getDeclarationDiagnostics() : []),
    ];
  }

  /** In one request, which the compiler spreads over its threads. */
  diagnoseFiles({ program }: Project, files: readonly string[]): Diagnostic[] {
    const malformed = program.getSyntacticDiagnostics(files);
    const sound = files.filter((file) =>
      malformed.every(({ fileName = '' }) => resolve(fileName) !== file),
    );
    return [...malformed, ...(sound.length > 0 ? program.getSemanticDiagnostics(sound) : [])];
  }

  /** Visits every node of some JavaScript. */
  walkScript(code: string, visit: (node: Node) => void): void {
    const parsed = this.#api.createSourceFile(join(this.#root, 'template.mjs'), code);
    walk(parsed.sourceFile, visit);
    parsed.dispose();
  }

  /** The folder of the framework's modules as the application sees them: sources or declarations. */
  frameworkFolder({ program }: Project, importer: string): string | undefined {
    const { ESNext, CommonJS } = this.library.ModuleKind;
    const entry =
      program.getResolvedModule(importer, 'neuron-mvc', ESNext) ??
      program.getResolvedModule(importer, 'neuron-mvc', CommonJS);
    return entry?.resolvedFileName ? dirname(entry.resolvedFileName) : undefined;
  }

  close(): void {
    this.#api.close();
  }
}

export function walk(node: Node, visit: (node: Node) => void): void {
  visit(node);
  node.forEachChild((child) => walk(child, visit));
}
