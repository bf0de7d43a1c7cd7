import { createInterface } from 'node:readline/promises';
import { stripVTControlCharacters, styleText } from 'node:util';
import { codeOf, NeuronError } from '../support/errors/neuron-error.ts';

type Style = 'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan';

const writeOutput = process.stdout.write.bind(process.stdout);

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error) => {
  if (codeOf(error) !== 'EPIPE') throw error;
});

/** The result of a command, on standard output. */
export function print(text = ''): void {
  writeOutput(`${fitTo(process.stdout, text)}\n`);
}

export function printJson(value: unknown): void {
  writeOutput(`${JSON.stringify(value, null, 2)}\n`);
}

/** A warning, an error or a remark, on standard error. */
export function note(text: string): void {
  process.stderr.write(`${fitTo(process.stderr, text)}\n`);
}

/** `print` and `note` drop the colour where it is not wanted. */
export function paint(style: Style, text: string): string {
  return styleText(style, text, { validateStream: false });
}

/** From now on, what the application's own code prints goes to standard error. */
export function reserveStandardOutput(): void {
  process.stdout.write = process.stderr.write.bind(process.stderr);
}

/** Rows in aligned columns, under a bold first row. */
export function table(rows: readonly (readonly string[])[]): string {
  const lengthOf = (cell = ''): number => stripVTControlCharacters(cell).length;
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((width, row) => Math.max(width, lengthOf(row[column])), 0),
  );
  const pad = (cell: string, column: number): string =>
    cell + ' '.repeat((widths[column] ?? 0) - lengthOf(cell));
  const [head = '', ...body] = rows.map((row) => row.map(pad).join('  ').trimEnd());
  return [paint('bold', head), ...body].join('\n');
}

/** `1 route`, `2 routes`. */
export function count(number: number, one: string, many = `${one}s`): string {
  return `${number} ${number === 1 ? one : many}`;
}

/** Asks on a terminal. Without one, it refuses and names `--force`. */
export async function confirm(question: string): Promise<boolean> {
  if (!process.stdin.isTTY) {
    const message = `${question} There is no terminal to ask on; pass --force to go ahead.`;
    throw new NeuronError('E_NOT_CONFIRMED', message);
  }
  const lines = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new Promise<string>((resolve) => lines.once('close', () => resolve('')));
  const answer = await Promise.race([lines.question(`${question} [y/N] `).catch(() => ''), closed]);
  lines.close();
  return /^y(es)?$/i.test(answer.trim());
}

/** A timer or socket that the application left open must not keep a finished command alive. */
export async function exitWhenWritten(code: number): Promise<never> {
  await new Promise((resolve) => writeOutput('', resolve));
  await new Promise((resolve) => process.stderr.write('', resolve));
  process.exit(code);
}

function fitTo(stream: NodeJS.WriteStream, text: string): string {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isWanted = FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY && TERM !== 'dumb';
  return isWanted && !NO_COLOR ? text : stripVTControlCharacters(text);
}
