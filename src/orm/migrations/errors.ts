import { NeuronError } from '../../support/errors/neuron-error.ts';

/** A mistake in a migration or seed, or a change that cannot be written. */
export function invalidMigration(message: string): NeuronError {
  return new NeuronError('E_INVALID_MIGRATION', message);
}

export function migrationFailed(message: string, cause?: unknown): NeuronError {
  return new NeuronError('E_MIGRATION_FAILED', message, { cause });
}

export function refuseLosses(losses: readonly string[]): void {
  if (losses.length === 0) return;
  const lines = [
    'These changes can lose data:',
    ...losses.map((loss) => `  ${loss}`),
    "If a column was renamed, declare it with .renamedFrom('old_name'). Otherwise pass --allow-data-loss.",
  ];
  throw new NeuronError('E_DATA_LOSS', lines.join('\n'));
}
