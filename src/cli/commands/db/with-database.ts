import type { Project } from '../../../application/project.ts';
import type { Database } from '../../../orm/connection/database.ts';
import { isModelClass, type ModelClass } from '../../../orm/is-model.ts';
import { openDatabase } from '../../../orm/open-database.ts';
import { ProblemsError } from '../../../support/errors/problems.ts';
import { loadSources } from '../../load-sources.ts';
import { openProject } from '../../project.ts';

/** The application is not booted, because its initializers may need the tables that are to be made. */
export async function withDatabase<T>(
  config: string | undefined,
  work: (database: Database, project: Project) => Promise<T>,
): Promise<T> {
  const project = await openProject(config);
  stopOnProblems(project);
  await loadSources(project.root);
  const { settings, basePath } = project;
  const database = await openDatabase(settings.section('database'), { basePath });
  try {
    return await work(database, project);
  } finally {
    await database.close();
  }
}

export async function modelsOf(project: Project): Promise<ModelClass[]> {
  const classes = (await project.code.classes('models')).all();
  stopOnProblems(project);
  return classes.flatMap(({ Class }) => (isModelClass(Class) ? [Class] : []));
}

/** A setting that was refused has its default, which would name another database. */
function stopOnProblems({ problems }: Project): void {
  if (problems.errors.length > 0) throw new ProblemsError('E_BOOT', problems.errors);
}
