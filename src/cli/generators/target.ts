import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { ClassIndex } from '../../application/loading/class-index.ts';
import { loadSources } from '../load-sources.ts';
import type { Project } from '../project.ts';
import { Plan } from './files/plan.ts';

/** The application that a generator adds to, and the plan of what it adds. */
export class Target {
  readonly project: Project;
  readonly plan: Plan;
  /** JSON only: asked for, or all that an application with no views folder can want. */
  readonly api: boolean;

  constructor(project: Project, { force = false, api = false }) {
    project.problems.throwIfAny('E_GENERATOR');
    this.project = project;
    this.plan = new Plan(project.root, force);
    this.api = api || !existsSync(this.view());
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

  /** Loads the classes of a folder of `app/`, and stops at a module that does not load. */
  async classes(kind: string): Promise<ClassIndex> {
    await loadSources(this.project.root);
    const classes = await this.project.code.classes(kind);
    this.project.problems.throwIfAny('E_GENERATOR');
    return classes;
  }
}
