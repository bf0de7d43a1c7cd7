import { closeSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import pino from 'pino';
import { messageOf, NeuronError } from './errors.ts';
import { displayPath } from './problems.ts';

/** Each line is written before `write` returns, so a crash loses none. */
export interface LogOutput {
  write(line: string): void;
  close(): void;
}

export function openStandardOutput(descriptor: 1 | 2): LogOutput {
  return { write: writerTo(descriptor, () => {}), close: () => {} };
}

export function openFileOutput(file: string): LogOutput {
  const descriptor = openForAppending(file);
  let warned = false;
  let open = true;
  const toStderr = writerTo(2, () => {});
  const toFile = writerTo(descriptor, (error, line) => {
    if (!warned) toStderr(`Cannot write to ${displayPath(file)}: ${messageOf(error)}\n`);
    warned = true;
    toStderr(line);
  });
  return {
    write: (line) => (open ? toFile(line) : toStderr(line)),
    close() {
      if (open) closeSync(descriptor);
      open = false;
    },
  };
}

function openForAppending(file: string): number {
  try {
    mkdirSync(dirname(file), { recursive: true });
    return openSync(file, 'a');
  } catch (cause) {
    const message = `logging.file: cannot open ${displayPath(file)}: ${messageOf(cause)}`;
    throw new NeuronError('E_LOG_FILE', message, { cause });
  }
}

function writerTo(
  descriptor: number,
  onFailure: (error: unknown, line: string) => void,
): LogOutput['write'] {
  let stream: pino.DestinationStream | undefined;
  return (line) => {
    try {
      stream ??= pino.destination({ dest: descriptor, sync: true });
      stream.write(line);
    } catch (error) {
      // A stream that has failed keeps its lines, without limit, for as long as the disk is full.
      stream = undefined;
      onFailure(error, line);
    }
  };
}
