import { STATUS_CODES } from 'node:http';
import { expect, it } from 'vitest';
import { HttpError, NotFound } from '../../../src/support/errors/http-error.ts';
import { codeOf, messageOf } from '../../../src/support/errors/neuron-error.ts';
import { HttpResponseStatus } from '../../../src/support/http-status.ts';

it.each([
  [new Error('boom'), 'boom'],
  [{ message: 'boom' }, 'boom'],
  [
    new AggregateError([new Error('::1 refused'), new Error('127.0.0.1 refused')]),
    '::1 refused; 127.0.0.1 refused',
  ],
  [{ status: 7 }, '{ status: 7 }'],
  [Object.create(null), '[Object: null prototype] {}'],
  ['text', 'text'],
  [undefined, 'undefined'],
])('messageOf words anything that can be thrown (%#)', (error, message) => {
  expect(messageOf(error)).toBe(message);
});

it('codeOf gives only a code that is text', () => {
  expect([{ code: 'ENOENT' }, { code: 1 }, null].map(codeOf)).toEqual([
    'ENOENT',
    undefined,
    undefined,
  ]);
});

it("an HTTP error has its kind's name and status, and a title for a message", () => {
  expect(new NotFound()).toBeInstanceOf(HttpError);
  expect(new NotFound()).toMatchObject({
    name: 'NotFound',
    status: 404,
    message: 'Not Found',
    code: 'E_HTTP',
  });
  expect(new HttpError(499, undefined, { cause: 1 })).toMatchObject({
    message: 'Error 499',
    cause: 1,
  });
});

it('HttpResponseStatus names each status that Node knows, but for the unregistered 509', () => {
  const named: number[] = Object.values(HttpResponseStatus);
  expect(
    Object.keys(STATUS_CODES)
      .map(Number)
      .filter((status) => !named.includes(status)),
  ).toEqual([509]);
});
