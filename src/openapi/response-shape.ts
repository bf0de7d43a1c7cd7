import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isDtoClass } from '../dto/description.ts';
import type { NamedSchema } from '../routing/guard.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import { isThenable } from '../support/maybe-promise.ts';
import { type Collection, collectionShape } from './collections.ts';
import { type Projection, projectionOf, type Refuse } from './projection.ts';

/** What a route's `responses` names for one status. */
export interface ResponseDto extends NamedSchema {
  /** Absent for a single object. */
  readonly collection: Collection | undefined;
}

/** Makes the JSON of a response from the action's data. Data that does not fit is a server error. */
export function responseShape(
  { schema, collection }: ResponseDto,
  subject: string,
): (data: unknown) => unknown {
  const refuse: Refuse = (mistake) => {
    throw new NeuronError('E_INVALID_RESPONSE', `${subject} does not fit its DTO: ${mistake}.`);
  };
  const shape = isDtoClass(schema) ? projectionOf(schema, refuse) : validatorOf(schema, refuse);
  return collection === undefined ? shape : collectionShape(collection, shape, refuse);
}

function validatorOf(schema: StandardSchemaV1, refuse: Refuse): Projection {
  return (data) => {
    // The schema describes the JSON, in which a date is text and a hidden column is gone.
    const json = JSON.stringify(data ?? null, (_key, value) =>
      typeof value === 'bigint' ? String(value) : value,
    );
    const result = schema['~standard'].validate(JSON.parse(json));
    if (isThenable(result)) {
      Promise.resolve(result).catch(() => {});
      return refuse('a response schema cannot be asynchronous');
    }
    if (!result.issues) return result.value;
    return refuse(result.issues.map(describeIssue).join('; '));
  };
}

function describeIssue({ path = [], message }: StandardSchemaV1.Issue): string {
  const keys = path.map((step) => String(typeof step === 'object' ? step.key : step));
  return keys.length > 0 ? `"${keys.join('.')}": ${message}` : message;
}
