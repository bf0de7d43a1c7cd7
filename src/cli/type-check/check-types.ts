import { join, resolve } from 'node:path';
import type { Project as Compiled } from 'typescript/sync';
import type { Booted } from '../../application/boot.ts';
import type { Project } from '../../application/project.ts';
import type { Wiring } from '../../application/wiring.ts';
import { Problems } from '../../support/errors/problems.ts';
import { declaredRoutes } from '../declared-routes.ts';
import { typesSource } from '../types/types-source.ts';
import { readCode, routeTypesFile } from './application-code.ts';
import { type Compiler, startCompiler } from './compiler.ts';
import { codeFinding, templateFinding } from './findings.ts';
import { Overlay } from './overlay.ts';
import { CodeReader } from './renders/code-reader.ts';
import { CodeRenders } from './renders/code-renders.ts';
import { controllerFolders } from './renders/controller-folders.ts';
import { builtInRender, routeRenders } from './renders/declared-renders.ts';
import { declarationWriter } from './templates/declared-data.ts';
import { formFieldsType } from './templates/form-fields.ts';
import { readTemplate } from './templates/read-template.ts';
import { TemplateModules } from './templates/template-modules.ts';
import { TemplateSet } from './templates/template-set.ts';

/** What the check of the code leaves for that of the templates. */
interface CheckedCode {
  readonly compiler: Compiler;
  readonly compiled: Compiled;
  readonly code: ReadonlyMap<string, Overlay>;
  readonly routeTypes: string;
}

/**
 * Compiles the application, and then its templates with the data that the code gives them. Writes
 * no file. The findings join the project's problems. Gives the number of templates.
 */
export async function checkTypes({ project, wiring }: Booted): Promise<number> {
  const failed = project.problems.errors.map(({ file }) => file);
  // After a failed boot, routes and shared values are missing, and templates would take the blame.
  const hasBooted = wiring && failed.every((file) => file?.endsWith('.eta'));
  const compiler = await startCompiler(project.root);
  try {
    const checked = await checkCode(project, compiler);
    return hasBooted ? await checkTemplates(project, wiring, checked) : 0;
  } finally {
    compiler.close();
  }
}

async function checkCode(project: Project, compiler: Compiler): Promise<CheckedCode> {
  const code = readCode(compiler.config.fileNames);
  // Fresh, whatever the file on disk holds. Boot has reported the mistakes in the routes.
  const routeTypes = routeTypesFile(project, code);
  const routes = await declaredRoutes(project, new Problems());
  code.set(routeTypes, new Overlay(routeTypes, await typesSource(routes, project, routeTypes)));
  const compiled = compiler.open(textsOf(code));
  for (const diagnostic of compiler.diagnose(compiled)) {
    const overlay = code.get(resolve(diagnostic.fileName ?? ''));
    project.problems.errors.push(...codeFinding(diagnostic, overlay));
  }
  return { compiler, compiled, code, routeTypes };
}

async function checkTemplates(
  project: Project,
  wiring: Wiring,
  checked: CheckedCode,
): Promise<number> {
  const { compiler, compiled, code, routeTypes } = checked;
  const { problems } = project;
  const { views, endpoints, routes } = wiring.runtime;
  const framework = compiler.frameworkFolder(compiled, routeTypes);
  // The compiler has said that it cannot find the package.
  if (!framework) return 0;
  const path = join(project.root, 'templates.generated.mts');
  const { renders, shared } = await findRenders(project, wiring, checked, path);
  const broken = new Set(problems.errors.map(({ file }) => file));
  const names = [...views.folder.walk()].filter(
    (name) => name.endsWith('.eta') && !broken.has(views.folder.find(name)),
  );
  const unrendered = names.filter((name) => !renders.some(({ page }) => page === name));
  const templates = new TemplateSet(
    names.map((name) => readTemplate(name, views.folder, compiler, problems)),
    [...renders, ...unrendered.flatMap(builtInRender)],
  );
  const modules = new TemplateModules({
    templates,
    path,
    itTypes: join(framework, 'cli/type-check/it-types.ts'),
    formFields: formFieldsType(endpoints.values()),
    sharedNames: views.shared.keys(),
    sharedTypes: shared,
    writeDeclaration: await declarationWriter(project),
  });

  const files = textsOf(new Map([...code, ...modules.overlays])).set(path, modules.types);
  // Templates also link to the routes that initializers and plugins add.
  files.set(routeTypes, await typesSource(routes.routes, project, routeTypes));
  const withTemplates = compiler.open(files, { allowJs: true, noCheck: false });
  const callers = renders.flatMap(({ call }) => (call ? [call.overlay] : []));
  const overlays = new Map([
    ...callers.map((each) => [each.file, each] as const),
    ...modules.overlays,
  ]);
  const routeNames = routes.names();
  for (const diagnostic of compiler.diagnoseFiles(withTemplates, [...overlays.keys()])) {
    const overlay = overlays.get(resolve(diagnostic.fileName ?? ''));
    if (overlay) problems.errors.push(...templateFinding(diagnostic, overlay, routeNames));
  }
  return names.length;
}

async function findRenders(
  project: Project,
  wiring: Wiring,
  { compiler, compiled, code }: CheckedCode,
  importer: string,
): Promise<Pick<CodeRenders, 'renders' | 'shared'>> {
  const pluginMethods = project.plugins.all.flatMap(({ renders = {} }) => Object.entries(renders));
  const found = new CodeRenders(wiring, await controllerFolders(wiring), pluginMethods);
  for (const overlay of code.values()) {
    if (![...found.methodNames].some((name) => overlay.source.includes(`.${name}`))) continue;
    found.read(new CodeReader(compiler, compiled, overlay, importer));
  }
  const renders = [...found.renders, ...routeRenders(project, wiring, importer)];
  return { renders, shared: found.shared };
}

function textsOf(overlays: ReadonlyMap<string, Overlay>): Map<string, string> {
  return new Map([...overlays].map(([path, { text }]) => [path, text]));
}
