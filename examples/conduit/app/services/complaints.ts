import {
  ModelNotFound,
  UniqueViolation,
  ValidationError,
  type ValidationFailure,
} from 'neuron-mvc';
import { Refusal } from './refusal.ts';

export interface Complaint {
  readonly subject: string;
  readonly reason: string;
}

/** What an error is about, in RealWorld's words. Nothing, if it is about no one field or thing. */
export function complaintsOf(error: unknown): Complaint[] {
  if (error instanceof Refusal) return [error];
  if (error instanceof UniqueViolation) {
    return [{ subject: error.column, reason: 'has already been taken' }];
  }
  if (error instanceof ModelNotFound) {
    const subject = error.model === 'User' ? 'profile' : error.model.toLowerCase();
    return [{ subject, reason: 'not found' }];
  }
  if (error instanceof ValidationError) {
    return error.failures.map((failure) => ({
      subject: fieldOf(failure),
      reason: reasonOf(failure),
    }));
  }
  return [];
}

/** `article.tagList.0` is reported as `tagList`. */
function fieldOf({ path }: ValidationFailure): string {
  const [envelope, field] = path.split('.');
  return field || envelope || 'body';
}

function reasonOf({ code, params: { min, max } }: ValidationFailure): string {
  switch (code) {
    case 'required':
    case 'null':
      return "can't be blank";
    case 'min_length':
      return min === 1 ? "can't be blank" : `must have at least ${min} characters`;
    case 'max_length':
      return `must have at most ${max} characters`;
    case 'max_items':
      return `must have at most ${max} items`;
    case 'min':
      return `must be at least ${min}`;
    case 'string':
      return 'must be text';
    case 'integer':
      return 'must be a whole number';
    case 'array':
      return 'must be a list';
    case 'object':
      return 'must be an object';
    default:
      return 'is invalid';
  }
}
