import { CommandLineApplication } from 'neuron-mvc';
import { expectTypeOf } from 'vitest';

const commandLine = {
  name: 'report',
  options: {
    month: { type: 'number', description: '', required: true },
    title: { type: 'string', description: '' },
    format: { type: 'string', description: '', choices: ['csv', 'pdf'], default: 'csv' },
    dryRun: { type: 'boolean', description: '' },
    to: { type: 'list', description: '' },
  },
} as const;

export class Report extends CommandLineApplication<typeof commandLine> {
  override onRun() {
    expectTypeOf(this.options).toEqualTypeOf<{
      readonly month: number;
      readonly title: string | undefined;
      readonly format: 'csv' | 'pdf';
      readonly dryRun: boolean;
      readonly to: readonly string[];
    }>();
  }
}
