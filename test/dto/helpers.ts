import { dto } from '../../src/dto/index.ts';

/** The value that a field gives for `input`, or `{ codes }` when it fails. */
export function read(subject: any, input: unknown, options?: object): any {
  const result = dto({ value: subject }).safeFrom({ value: input }, options);
  return result.ok ? result.value.value : { codes: result.failures.map(({ code }) => code) };
}

export function refused(...codes: string[]) {
  return { codes };
}

export function errorsOf(Class: any, input: unknown, options?: object) {
  return Class.safeFrom(input, options).errors;
}

/** Each failure as `path code`. */
export function failuresOf(Class: any, input: unknown, options?: object): string[] {
  const { failures = [] } = Class.safeFrom(input, options);
  return failures.map(({ path, code }: any) => `${path} ${code}`.trim());
}

export function thrownBy(work: () => unknown): any {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}
