import { join } from 'node:path';
import { projectRoot } from './machine.ts';
import { startNode, type Variables } from './start-node.ts';

/** The arguments with which Node runs the built command. */
export const NEURON = [join(projectRoot, 'dist/src/cli/neuron.js')];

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
