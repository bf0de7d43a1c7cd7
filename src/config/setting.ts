import { NeuronError } from '../support/errors/neuron-error.ts';
import { didYouMean } from '../support/errors/suggest.ts';
import { parseBoolean, parseDecimal, parseSize } from '../support/text/scalars.ts';
import { itemsOf, type YamlNode } from '../support/yaml/node.ts';

/** One key of a settings section. Boot, the JSON Schema and the manual are all checked against it. */
export interface Setting<T> {
  readonly description: string;
  readonly default: T;
  /** Its value is masked wherever settings are shown. */
  readonly secret: boolean;
  /** Variables that also set it, after `<SECTION>_<KEY>`. */
  readonly variables: readonly string[];
  readonly jsonSchema: Readonly<Record<string, unknown>>;
  /** For a route key: the plugin answers a route that has it, so that needs no controller. */
  readonly answersRoute?: boolean;
  /** Converts a value that is not blank. Throws the end of a sentence: `must be a number`. */
  parse(node: YamlNode): T;
}

export type Section = Readonly<Record<string, Setting<unknown>>>;

export type ValuesOf<S extends Section> = { readonly [K in keyof S]: S[K]['default'] };

interface Options<D> {
  readonly default?: D;
  readonly secret?: boolean;
  readonly variables?: readonly string[];
}

interface Bounds {
  readonly min?: number;
  readonly max?: number;
}

/** A setting with no default may be undefined. */
type Defined<T, D> = Setting<T | (undefined extends D ? undefined : never)>;

export function refuse(expectation: string): never {
  throw new NeuronError('E_INVALID_SETTINGS', expectation);
}

/** The text of a single value, as it was typed. */
export function textOf(node: YamlNode): string {
  return node.kind === 'scalar' ? node.text : refuse(`must be one value, not a ${node.kind}`);
}

function custom<T, D extends T | undefined = undefined>(
  description: string,
  jsonSchema: Record<string, unknown>,
  parse: (node: YamlNode) => T,
  options: Options<D> = {},
): Defined<T, D> {
  const { secret = false, variables = [] } = options;
  return { description, default: options.default as T, secret, variables, jsonSchema, parse };
}

function numeric(type: 'integer' | 'number') {
  return <D extends number | undefined = undefined>(
    description: string,
    options: Options<D> & Bounds = {},
  ): Defined<number, D> => {
    const { min = 0, max } = options;
    const kind = type === 'integer' ? 'a whole number' : 'a number';
    const range = max === undefined ? `of ${min} or more` : `from ${min} to ${max}`;
    const parse = (node: YamlNode): number => {
      const value = node.kind === 'scalar' && node.value;
      const number = typeof value === 'number' ? value : parseDecimal(textOf(node).trim());
      const fits = number !== undefined && number >= min && number <= (max ?? Number.MAX_VALUE);
      if (fits && (type === 'number' || Number.isInteger(number))) return number;
      return refuse(`must be ${kind} ${range}`);
    };
    return custom<number, D>(description, { type, minimum: min, maximum: max }, parse, options);
  };
}

/**
 * The kinds of key that a settings section or a route can have.
 *
 * ```ts
 * { keep_days: setting.integer('How long entries are kept.', { default: 30, min: 1 }) }
 * ```
 */
export const setting = {
  custom,
  integer: numeric('integer'),
  number: numeric('number'),

  string<D extends string | undefined = undefined>(description: string, options?: Options<D>) {
    return custom<string, D>(description, { type: ['string', 'number'] }, textOf, options);
  },

  boolean<D extends boolean | undefined = undefined>(description: string, options?: Options<D>) {
    const parse = (node: YamlNode): boolean =>
      parseBoolean(textOf(node).trim()) ?? refuse('must be true or false');
    return custom<boolean, D>(description, { type: 'boolean' }, parse, options);
  },

  /** Bytes, written as a number or as `10mb`. */
  size<D extends number | undefined = undefined>(description: string, options?: Options<D>) {
    const parse = (node: YamlNode): number =>
      parseSize(textOf(node).trim()) ?? refuse('must be a size, such as 4096, 512kb or 10mb');
    return custom<number, D>(description, { type: ['integer', 'string'] }, parse, options);
  },

  choice<const T extends string>(description: string, choices: readonly T[], fallback: NoInfer<T>) {
    const parse = (node: YamlNode): T => {
      const text = textOf(node).trim().toLowerCase();
      const choice = choices.find((each) => each.toLowerCase() === text);
      return choice ?? refuse(`must be one of ${choices.join(', ')}.${didYouMean(text, choices)}`);
    };
    return custom<T, T>(description, { enum: choices }, parse, { default: fallback }) as Setting<T>;
  },

  /** A YAML list, or text with commas, as a variable gives it. */
  list(description: string, fallback: readonly string[] = []): Setting<readonly string[]> {
    const parse = (node: YamlNode): string[] =>
      (node.kind === 'scalar' ? node.text.split(',') : itemsOf(node).map(textOf))
        .map((item) => item.trim())
        .filter(Boolean);
    const jsonSchema = { type: ['array', 'string'], items: { type: ['string', 'number'] } };
    return custom<readonly string[], readonly string[]>(description, jsonSchema, parse, {
      default: fallback,
    });
  },
};
