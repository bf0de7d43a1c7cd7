import { NeuronError } from '../../support/errors/neuron-error.ts';
import { didYouMean } from '../../support/errors/suggest.ts';
import { checkedNames } from '../arguments.ts';
import {
  acceptsNull,
  type DtoDescription,
  type FieldDescription,
  namesOf,
} from '../description.ts';
import { fieldProblems, nameProblem, shapeProblems } from './definition.ts';

/** Throws all that is wrong with a description written in code. */
export function checked(description: DtoDescription): DtoDescription {
  const problems = problemsIn(description, '');
  if (problems.length === 0) return description;
  throw new NeuronError('E_INVALID_DTO', problems.join('\n'));
}

/** A nested object is part of its class, so it follows the class's style of output keys. */
export function withOutputStyle(
  description: DtoDescription,
  inherited?: 'snake_case',
): DtoDescription {
  const output = description.output ?? inherited;
  const styled = (field: FieldDescription): FieldDescription => {
    if (field.items) return { ...field, items: styled(field.items) };
    return field.shape ? { ...field, shape: withOutputStyle(field.shape, output) } : field;
  };
  const fields = new Map([...description.fields].map(([name, field]) => [name, styled(field)]));
  return { ...description, output, fields };
}

export function requireFields({ fields }: DtoDescription, names: readonly string[]): void {
  const unknown = names.find((name) => !fields.has(name));
  if (unknown === undefined) return;
  const message = `The DTO has no field "${unknown}".${didYouMean(unknown, fields.keys())}`;
  throw new NeuronError('E_UNKNOWN_FIELD', message);
}

export function selectFields(
  description: DtoDescription,
  method: 'pick' | 'omit',
  names: readonly string[],
): DtoDescription {
  requireFields(description, checkedNames(`${method}()`, names));
  const kept = [...description.fields].filter(
    ([name]) => names.includes(name) === (method === 'pick'),
  );
  return narrowed(description, method, kept);
}

export function partialOf(description: DtoDescription): DtoDescription {
  const loosened = [...description.fields].map(([name, field]): [string, FieldDescription] => {
    const kept = { filled: field.required || field.filled, nullable: acceptsNull(field) };
    return [name, { ...field, ...kept, required: false, default: undefined }];
  });
  return narrowed(description, 'partial', loosened);
}

/** Whole-object code may need a field that is now gone, and dropping it would let bad data in. */
function narrowed(
  description: DtoDescription,
  method: string,
  fields: [string, FieldDescription][],
): DtoDescription {
  if (!description.checks && !description.computed)
    return { ...description, fields: new Map(fields) };
  const message = `${method}() cannot know which fields check() and compute() need. Call it first, and add them to the result.`;
  throw new NeuronError('E_INVALID_DTO', message);
}

function problemsIn(description: DtoDescription, prefix: string): string[] {
  const problems = shapeProblems(description);
  for (const name of namesOf(description)) {
    const problem = nameProblem(name, prefix === '');
    if (problem) problems.push(`Field "${prefix}${name}": ${problem}`);
  }
  for (const [name, field] of description.fields)
    problems.push(...problemsAt(prefix + name, field));
  return problems;
}

function problemsAt(path: string, field: FieldDescription): string[] {
  const inner = [
    ...(field.items ? problemsAt(`${path}[]`, field.items) : []),
    ...(field.shape ? problemsIn(field.shape, `${path}.`) : []),
  ];
  if (inner.length > 0) return inner;
  return fieldProblems(field).map((problem) => `Field "${path}": ${problem}`);
}
