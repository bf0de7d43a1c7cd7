import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { ClassIndex } from '../../application/loading/class-index.ts';
import type { Project } from '../../application/project.ts';
import { ViewFolder } from '../../views/view-folder.ts';
import { loadSources } from '../load-sources.ts';
import { planLocalSettings } from './files/local-settings.ts';
import { Plan } from './files/plan.ts';
import { planPlugins } from './files/plugin-list.ts';

/** The application that a generator adds to, and the plan of what it adds. */
export class Target {
  readonly project: Project;
  readonly plan: Plan;
  /** JSON only: asked for, or all that an application with no pages can want. */
  readonly api: boolean;
  readonly #turnedOn = new Set<string>();

  constructor(project: Project, { force = false, api = false }) {
    project.problems.throwIfAny('E_GENERATOR');
    this.project = project;
    this.plan = new Plan(project.root, force);
    this.api = api || !this.#hasPages();
  }

  /** A path under `app/`. */
  app(...path: string[]): string {
    return join(this.project.code.path, ...path);
  }

  config(...path: string[]): string {
    return join(this.project.configDir, ...path);
  }

  view(...path: string[]): string {
    const { basePath, settings } = this.project;
    return resolve(basePath, settings.get('views', 'path'), ...path);
  }

  test(...path: string[]): string {
    return join(dirname(this.project.code.path), 'test', ...path);
  }

  /** Adds plugins to `system.plugins`, where they are not on yet. */
  turnOn(...plugins: string[]): void {
    const isOff = (name: string) => !this.project.plugins.all.some((on) => on.name === name);
    for (const name of plugins.filter(isOff)) this.#turnedOn.add(name);
    if (this.#turnedOn.size > 0) planPlugins(this.plan, this.project, [...this.#turnedOn]);
  }

  /** Completes the plan, once the generator has run. */
  async finish(): Promise<void> {
    for (const name of this.#turnedOn) await planLocalSettings(this.plan, this.project, name);
  }

  /** Loads the classes of a folder of `app/`, and stops at a module that does not load. */
  async classes(kind: string): Promise<ClassIndex> {
    await loadSources(this.project.root);
    const classes = await this.project.code.classes(kind);
    this.project.problems.throwIfAny('E_GENERATOR');
    return classes;
  }

  /** A folder or a layout that is named after a plugin holds that plugin's templates, and no page. */
  #hasPages(): boolean {
    const files = [...new ViewFolder(this.view(), false).walk()];
    if (files.length === 0) return existsSync(this.view());
    const plugins = this.project.plugins.all.map(({ name }) => name);
    return files.some((file) => !plugins.includes(file.replace(/^layouts\/|[/.].*/g, '')));
  }
}
