import { closeSync, fstatSync, mkdirSync, openSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import pino from 'pino';
import { messageOf, NeuronError } from '../errors/neuron-error.ts';
import { displayPath } from '../errors/problems.ts';

const ROTATION_CHECK_MS = 250;

/** Each line is written before `write` returns, so a crash loses none. */
export interface LogOutput {
  write(line: string): void;
  close(): void;
}

export function openStandardOutput(descriptor: 1 | 2): LogOutput {
  return { write: writerTo(descriptor, () => {}), close: () => {} };
}

/** Follows the name, so that a rotation which renames or deletes the file needs no signal. */
export function openFileOutput(file: string): LogOutput {
  const toStderr = writerTo(2, () => {});
  let warned = false;
  const divert = (error: unknown, line: string): void => {
    if (!warned) toStderr(`Cannot write to ${displayPath(file)}: ${messageOf(error)}\n`);
    warned = true;
    toStderr(line);
  };
  let descriptor: number | undefined = openForAppending(file);
  let toFile = writerTo(descriptor, divert);
  let checkedAt = performance.now();

  const followRotation = (held: number): void => {
    checkedAt = performance.now();
    try {
      if (statSync(file, { throwIfNoEntry: false })?.ino === fstatSync(held).ino) return;
      descriptor = openForAppending(file);
      toFile = writerTo(descriptor, divert);
      closeSync(held);
    } catch {
      // The old file takes the lines until the new one can be opened.
    }
  };
  return {
    write(line) {
      if (descriptor === undefined) return toStderr(line);
      if (performance.now() - checkedAt > ROTATION_CHECK_MS) followRotation(descriptor);
      toFile(line);
    },
    close() {
      if (descriptor !== undefined) closeSync(descriptor);
      descriptor = undefined;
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
