import { resolve } from 'node:path';
import { type LevelWithSilent, type LogFn, type Logger, pino } from 'pino';
import { toJsonLine, toPlainLine } from './format.ts';
import { type LogOutput, openFileOutput, openStandardOutput } from './output.ts';

export interface LoggerSettings {
  readonly level: LevelWithSilent;
  readonly destination: 'stdout' | 'stderr' | 'file' | 'none';
  readonly file: string;
  readonly format: 'plain' | 'json' | undefined;
}

export interface LoggerContext {
  readonly basePath: string;
  readonly development: boolean;
  /** The id of the request that is being served, if there is one. */
  readonly requestId?: () => string | undefined;
}

export interface OpenLogger {
  readonly log: Logger;
  close(): Promise<void>;
}

/** Throws `E_LOG_FILE` when the log file cannot be opened. */
export function createLogger(settings: LoggerSettings, context: LoggerContext): OpenLogger {
  const level = settings.destination === 'none' ? 'silent' : settings.level;
  const plain = (settings.format ?? (context.development ? 'plain' : 'json')) === 'plain';
  const output = openOutput(settings, context.basePath);
  const write = (line: string): void => output.write(plain ? toPlainLine(line) : toJsonLine(line));
  const mixin = (fields: object, _level: number, logger: Logger): object => {
    const reqId = context.requestId?.();
    // Fastify's request loggers carry the id already.
    return reqId === undefined || 'reqId' in fields || 'reqId' in logger.bindings()
      ? {}
      : { reqId };
  };
  return {
    log: pino({ level, mixin, hooks: { logMethod } }, { write }),
    close: async () => output.close(),
  };
}

/** pino copies the keys of a first argument, past the `toJSON` by which a DTO or model hides some. */
function logMethod(this: Logger, line: Parameters<LogFn>, write: LogFn): void {
  const [first, ...rest]: unknown[] = line;
  const { toJSON } = (first instanceof Error ? {} : (first ?? {})) as { toJSON?: unknown };
  Reflect.apply(write, this, typeof toJSON === 'function' ? [toJSON.call(first), ...rest] : line);
}

function openOutput({ destination, file }: LoggerSettings, basePath: string): LogOutput {
  if (destination === 'file') return openFileOutput(resolve(basePath, file));
  return openStandardOutput(destination === 'stderr' ? 2 : 1);
}
