import { afterEach, describe, expect, it, vi } from 'vitest';
import { CommandLineApplication } from '../../../src/application/lifecycle/command-line-application.ts';

const commandLine = {
  name: 'report',
  description: 'Sends the monthly report.',
  arguments: '<shop> [others...]',
  options: {
    month: { type: 'number', short: 'm', description: 'Which month', required: true },
    format: {
      type: 'string',
      description: 'The file type',
      choices: ['csv', 'pdf'],
      default: 'csv',
    },
    dryRun: { type: 'boolean', description: 'Send nothing' },
    noCache: { type: 'boolean', description: 'Count anew' },
    to: { type: 'list', description: 'A recipient', default: ['boss'] },
    tag: { type: 'list', description: 'A label' },
  },
} as const;

class Report extends CommandLineApplication<typeof commandLine> {
  seen: object | undefined;

  override onStart() {
    this.seen = { ...this.options, args: this.args };
  }
}

async function run(line: string) {
  let output = '';
  for (const stream of [process.stdout, process.stderr]) {
    vi.spyOn(stream, 'write').mockImplementation((text) => {
      output += text;
      return true;
    });
  }
  const app = new Report(commandLine, { version: '1.2.3' });
  const succeeded = await app.run(line.split(' '));
  return { succeeded, output, seen: app.seen, exitCode: process.exitCode ?? 0 };
}

afterEach(() => {
  vi.restoreAllMocks();
  process.exitCode = undefined;
});

describe('a command-line application', () => {
  it('has its options, converted, from onStart on', async () => {
    const { seen } = await run(
      'north -m 3 --format=pdf --dry-run --no-cache --to a --to b --tag x south',
    );
    expect(seen).toEqual({
      month: 3,
      format: 'pdf',
      dryRun: true,
      noCache: true,
      to: ['a', 'b'],
      tag: ['x'],
      args: ['north', 'south'],
    });
  });

  it('takes defaults for the rest', async () => {
    expect(await run('north --month 0')).toEqual({
      succeeded: true,
      exitCode: 0,
      output: '',
      seen: {
        month: 0,
        format: 'csv',
        dryRun: false,
        noCache: false,
        to: ['boss'],
        tag: [],
        args: ['north'],
      },
    });
  });

  it.each([
    [
      '--help',
      /Usage: report \[options\] <shop>.*Sends the monthly.*-m, --month <number> +Which month/s,
    ],
    ['--version', /^1\.2\.3\n$/],
  ])('answers %s and runs no hook', async (line, text) => {
    expect(await run(line)).toEqual({
      succeeded: true,
      exitCode: 0,
      seen: undefined,
      output: expect.stringMatching(text),
    });
  });

  it.each([
    ['north', "required option '-m, --month <number>'"],
    ['north -m soon', 'It must be a number.'],
    ['north -m 1 --format doc', 'Allowed choices are csv, pdf.'],
    ['north -m 1 --dry-rum', 'Did you mean --dry-run?'],
    ['-m 1', "missing required argument 'shop'"],
  ])('refuses "%s" with exit code 2', async (line, text) => {
    expect(await run(line)).toEqual({
      succeeded: false,
      exitCode: 2,
      seen: undefined,
      output: expect.stringContaining(text),
    });
  });
});
