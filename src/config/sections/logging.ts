import { didYouMean } from '../../support/errors/suggest.ts';
import type { YamlNode } from '../../support/yaml/node.ts';
import { refuse, setting, textOf, type ValuesOf } from '../setting.ts';

export const loggingSection = {
  level: choiceOrNeuronName(
    'The least severe level that is written.',
    ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'],
    { notice: 'info', warning: 'warn', critical: 'fatal', alert: 'fatal', emergency: 'fatal' },
    'info',
  ),
  destination: choiceOrNeuronName(
    'Where lines go.',
    ['stdout', 'stderr', 'file', 'none'],
    { echoer: 'stdout', nulldestination: 'none', null: 'none' },
    'stdout',
  ),
  file: setting.string('The log file, when the destination is `file`.', {
    default: 'logs/app.log',
  }),
  format: choiceOrNeuronName(
    'By default, plain in development and JSON elsewhere.',
    ['plain', 'json'],
    { plaintext: 'plain', text: 'plain', raw: 'plain' },
    undefined,
  ),
  requests: setting.boolean('Whether each request gets a line. By default, only in development.'),
};

export type LoggingSettings = ValuesOf<typeof loggingSection>;

/** Neuron names a PHP class, such as `\Neuron\Log\Format\PlainText`; its last part counts. */
function choiceOrNeuronName<const T extends string, D extends NoInfer<T> | undefined>(
  description: string,
  choices: readonly T[],
  neuronNames: Readonly<Record<string, NoInfer<T>>>,
  fallback: D,
) {
  const meanings = new Map<string, T>(Object.entries(neuronNames));
  for (const choice of choices) meanings.set(choice, choice);
  const parse = (node: YamlNode): T => {
    const name = textOf(node).trim().toLowerCase().split('\\').at(-1) ?? '';
    const expectation = `must be one of ${choices.join(', ')}.${didYouMean(name, choices)}`;
    return meanings.get(name) ?? refuse(expectation);
  };
  const jsonSchema = { type: 'string', examples: choices };
  return setting.custom<T, D>(description, jsonSchema, parse, { default: fallback });
}
