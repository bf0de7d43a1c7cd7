import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import { andThen } from '../../support/maybe-promise.ts';
import type { DescribedClass } from '../description.ts';
import { isDialect, jsonSchemaOf } from '../json-schema.ts';
import { validate } from './validate.ts';
import type { ValidationFailure } from './validation-error.ts';

export function standardProps(
  Class: DescribedClass,
): StandardSchemaV1.Props & StandardJSONSchemaV1.Props {
  const converter =
    (side: 'input' | 'output') =>
    ({ target }: StandardJSONSchemaV1.Options) => {
      if (isDialect(target)) return jsonSchemaOf(Class, side, target);
      const message = `A DTO gives JSON Schema for draft-2020-12 and draft-07, not for ${target}.`;
      throw new NeuronError('E_UNSUPPORTED', message);
    };
  return {
    version: 1,
    vendor: 'neuron-mvc',
    validate: (input, options) =>
      andThen(validate(Class, input, options?.libraryOptions), (result) =>
        result.ok ? { value: result.value } : { issues: result.failures.map(toIssue) },
      ),
    jsonSchema: { input: converter('input'), output: converter('output') },
  };
}

function toIssue({ path, message }: ValidationFailure): StandardSchemaV1.Issue {
  const keys = path === '' ? [] : path.split('.');
  return {
    message,
    path: keys.map((key) => (/^(?:0|[1-9]\d{0,8})$/.test(key) ? Number(key) : key)),
  };
}
