import { unknownOption } from 'neuron-mvc/plugin';

/** What an option must be, as a test and in words. */
export type Rule = readonly [fits: (value: unknown) => boolean, expectation: string];

export const DAY = 86_400;
export const MAX_DELAY = 3650 * DAY;
export const MAX_PRIORITY = 1000;

export function whole(min: number, max: number): Rule {
  const [isInRange] = seconds(min, max);
  const fits = (value: unknown): boolean => Number.isInteger(value) && isInRange(value);
  return [fits, `a whole number from ${min} to ${max}`];
}

export function seconds(min: number, max: number): Rule {
  const fits = (value: unknown): boolean =>
    typeof value === 'number' && value >= min && value <= max;
  return [fits, `a number of seconds from ${min} to ${max}`];
}

export const TEXT: Rule = [(value) => typeof value === 'string' && value !== '', 'text'];
export const BOOLEAN: Rule = [(value) => typeof value === 'boolean', 'true or false'];
export const PRIORITY: Rule = whole(-MAX_PRIORITY, MAX_PRIORITY);

/** The first mistake, as the end of a sentence. An option that is undefined is absent. */
export function optionMistake(
  options: unknown,
  rules: Readonly<Record<string, Rule>>,
): string | undefined {
  const known = Object.keys(rules);
  if (typeof options !== 'object' || options === null) return `takes { ${known.join(', ')} }.`;
  const unknown = unknownOption(options, known);
  if (unknown) return `has ${unknown}`;
  for (const [key, value] of Object.entries(options)) {
    const [fits, expectation] = rules[key] as Rule;
    if (value !== undefined && !fits(value)) return `needs ${expectation} as "${key}".`;
  }
  return undefined;
}
