import type { Application } from '../../../application/application.ts';
import { servicesOf } from '../../../application/services.ts';
import {
  displayPath,
  formatProblem,
  type Problem,
  Problems,
} from '../../../support/errors/problems.ts';
import { findOwnCommands } from '../../own-commands/find.ts';
import { loadOwnCommand } from '../../own-commands/load.ts';
import { reportProblems } from '../../project.ts';
import { count, note, paint, print, printJson } from '../../terminal.ts';
import { withApplication } from '../../with-application.ts';
import { COMMAND_GROUPS } from '../index.ts';

interface Options {
  readonly config: string | undefined;
  readonly json: boolean;
}

export async function check({ config, json }: Options): Promise<boolean> {
  const problems = new Problems();
  const routes = await withApplication(config, checkTheRest, { offline: true, problems });
  const [errors, warnings] = [distinct(problems.errors), distinct(problems.warnings)];
  if (json) printJson({ errors, warnings });
  else if (reportProblems(problems)) {
    print(`${paint('green', 'No problems')} in ${count(routes, 'route')}.`);
  } else note(`\n${count(errors.length, 'problem')}.`);
  return errors.length === 0;
}

/** What boot leaves until it is used. Gives the count of routes. */
async function checkTheRest(app: Application): Promise<number> {
  const { runtime, configDir, problems } = servicesOf(app).wiring;
  await runtime.views.check(problems);
  const builtIn = Object.values(COMMAND_GROUPS).flat();
  for (const found of findOwnCommands(configDir)) {
    await loadOwnCommand(found).catch((error) => problems.absorb(error));
    if (builtIn.some(({ name }) => name === found.name)) {
      problems.error(
        found,
        `the built-in command "${found.name}" hides this one. Rename the file.`,
      );
    }
  }
  return runtime.routes.routes.length;
}

function distinct(problems: readonly Problem[]): Problem[] {
  const byText = new Map(problems.map((problem) => [formatProblem(problem), problem]));
  return [...byText.values()].map((each) => ({
    ...each,
    file: each.file && displayPath(each.file),
  }));
}
