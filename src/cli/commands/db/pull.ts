import { recordAsApplied } from '../../../orm/migrations/runner.ts';
import { messageOf } from '../../../support/errors/neuron-error.ts';
import { planPull } from '../../generators/pull/index.ts';
import { Target } from '../../generators/target.ts';
import { note, paint, print } from '../../terminal.ts';
import { carryOut } from '../generate/generate.ts';
import { withDatabase } from './with-database.ts';

interface Options {
  readonly config: string | undefined;
  readonly force: boolean;
  readonly dryRun: boolean;
}

export function pull(options: Options): Promise<void> {
  return withDatabase(options.config, async (database, project) => {
    const target = new Target(project, options);
    const baseline = await planPull(target, database);
    if (target.plan.files.size === 0) print('Every table has a model already.');
    await carryOut(target.plan, options);
    if (!baseline || options.dryRun) return;
    // The user may only be allowed to read, and the models are worth having all the same.
    await recordAsApplied(database, baseline).catch((error) =>
      note(
        `${paint('yellow', 'warning')} The baseline could not be recorded: ${messageOf(error)}\nRun db:migrate as a user who may create tables. It will change none of yours.`,
      ),
    );
  });
}
