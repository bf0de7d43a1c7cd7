import { ValidationError } from '../../dto/validation/validation-error.ts';

/**
 * Refuses one field, for a reason that only the action can know. A browser gets the form back with
 * the message beside the field; a program gets problem details. An empty path means the whole form.
 *
 * ```ts
 * throw new FieldError('name', 'This name is taken.');
 * ```
 */
export class FieldError extends ValidationError {
  constructor(path: string, message: string) {
    super([{ path, code: 'custom', message, params: {} }]);
  }
}
