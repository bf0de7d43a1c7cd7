import { join } from 'node:path';
import { projectRoot } from './machine.ts';
import { FROM_SOURCES, startNode, type Variables } from './start-node.ts';

/** The arguments with which Node runs the command from its sources. */
export const NEURON = [...FROM_SOURCES, join(projectRoot, 'src/cli/neuron.ts')];

interface Options {
  env?: Variables;
  /** All of standard input. */
  input?: string;
}

/** Starts `neuron` in a folder, such as one of `appFolder`. */
export function startNeuron(folder: string, args: string[], { env, input = '' }: Options = {}) {
  const started = startNode(folder, [...NEURON, ...args], env);
  started.process.stdin.on('error', () => {}).end(input);
  return started;
}

/** Runs `neuron` to its end, and gives `{ stdout, stderr, code }`. */
export function runNeuron(folder: string, args: string[], options?: Options) {
  return startNeuron(folder, args, options).ended;
}
