import { pino } from 'pino';
import { isPlainObject } from '../objects.ts';
import { maskSecrets, mayHoldSecret } from './secrets.ts';

type Fields = Record<string, unknown>;

const PREAMBLE = /^\{"level":(\d+),"time":(\d+)/;
// Anything that could start a new line, or steer a terminal.
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const BARE_WORD = /^[^\s"=\\]+$/;

export function toJsonLine(line: string): string {
  if (!mayHoldSecret(line)) return line;
  const { preamble, entry } = readLine(line);
  return `${preamble},${JSON.stringify(entry).slice(1)}\n`;
}

/** `time LEVEL [request] message key=value`, then the stack of an error, indented. */
export function toPlainLine(line: string): string {
  const { level, time, entry } = readLine(line);
  const { msg, reqId, err, pid: _pid, hostname: _hostname, ...fields } = entry;
  const { stack, type: _type, message: _message, ...details } = isPlainObject(err) ? err : {};
  const traced = typeof stack === 'string';
  if (traced ? Object.keys(details).length > 0 : err !== undefined) {
    fields.err = traced ? details : err;
  }
  const head = [
    new Date(time).toISOString(),
    (pino.levels.labels[level] ?? 'log').toUpperCase().padEnd(5),
    reqId === undefined ? '' : `[${reqId}]`,
    typeof msg === 'string' ? msg : JSON.stringify(msg),
    ...Object.entries(fields).map(([key, value]) => `${key}=${show(value)}`),
  ];
  const trace = traced ? stack.split('\n').map((line) => `    ${line}`) : [];
  return `${[head.filter(Boolean).join(' '), ...trace].map(printable).join('\n')}\n`;
}

/**
 * Masks secrets in pino's finished line, because its own redaction needs each path and letter case
 * named. Level and time are read apart, so that a caller's fields of those names cannot replace them.
 */
function readLine(line: string) {
  const [preamble = '', level, time] = PREAMBLE.exec(line) ?? [];
  const entry = maskSecrets(JSON.parse(`{${line.slice(preamble.length + 1)}`));
  return { preamble, level: Number(level), time: Number(time), entry: entry as Fields };
}

function show(value: unknown): string {
  return typeof value === 'string' && BARE_WORD.test(value) ? value : JSON.stringify(value);
}

function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) =>
    character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
