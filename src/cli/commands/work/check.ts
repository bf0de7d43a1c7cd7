import type { Booted } from '../../../application/boot.ts';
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

interface Options {
  readonly config: string | undefined;
  readonly types: boolean;
  readonly json: boolean;
}

export async function check(
  { config, types, json }: Options,
  builtInNames: readonly string[],
): Promise<boolean> {
  const problems = new Problems();
  const checkAll = async (booted: Booted): Promise<string> => {
    const routes = count(await checkTheRest(booted, builtInNames), 'route');
    if (!types) return routes;
    const { checkTypes } = await import('../../type-check/check-types.ts');
    return `${routes}, ${count(await checkTypes(booted), 'template')} and the code`;
  };
  const checked = await withApplication(config, checkAll, { offline: true, problems });
  const [errors, warnings] = [distinct(problems.errors), distinct(problems.warnings)];
  if (json) printJson({ errors, warnings });
  else if (reportProblems(problems)) {
    print(`${paint('green', 'No problems')} in ${checked}.`);
  } else note(`\n${count(errors.length, 'problem')}.`);
  return errors.length === 0;
}

/** What boot leaves until it is used. Gives the count of routes. */
async function checkTheRest(
  { project, wiring }: Booted,
  builtInNames: readonly string[],
): Promise<number> {
  const { configDir, plugins, problems } = project;
  await wiring?.runtime.views.check(problems);
  for (const found of findOwnCommands(configDir)) {
    await loadOwnCommand(found).catch((error) => problems.absorb(error));
    if (builtInNames.includes(found.name)) {
      problems.error(
        found,
        `the built-in command "${found.name}" hides this one. Rename the file.`,
      );
    }
  }
  for (const { name, commands, generators } of plugins.all) {
    const hidden = Object.keys({ ...commands, ...generators }).find((own) =>
      builtInNames.includes(own),
    );
    if (hidden)
      problems.error(
        undefined,
        `the plugin "${name}" claims the command "${hidden}", which the core has already.`,
      );
  }
  return wiring?.runtime.routes.routes.length ?? 0;
}

function distinct(problems: readonly Problem[]): Problem[] {
  const byText = new Map(problems.map((problem) => [formatProblem(problem), problem]));
  return [...byText.values()].map((each) => ({
    ...each,
    file: each.file && displayPath(each.file),
  }));
}
