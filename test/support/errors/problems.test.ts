import { resolve } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { displayPath, Problems, ProblemsError } from '../../../src/support/errors/problems.ts';

describe('Problems', () => {
  it('throws all errors as one, with places and no stack', () => {
    const problems = new Problems();
    problems.warn(undefined, 'only a warning');
    problems.throwIfAny('E_TEST');
    problems.error({ file: resolve('a.yaml'), line: 2, column: 3 }, 'first');
    problems.error(undefined, 'second');
    const stack = 'ProblemsError: a.yaml:2:3  first\nsecond';
    expect(() => problems.throwIfAny('E_TEST')).toThrow(
      expect.objectContaining({ code: 'E_TEST', stack }),
    );
  });

  it('records what a step throws, at its own place if it has one', () => {
    const problems = new Problems();
    const attempt = (error: Error) =>
      problems.attempt(
        () => {
          throw error;
        },
        { file: 'outer' },
      );
    attempt(new Error('plain'));
    attempt(new ProblemsError('E_TEST', [{ file: 'inner', message: 'placed' }]));
    expect(problems.attempt(() => 1)).toBe(1);
    expect(problems.errors).toEqual([
      { file: 'outer', message: 'plain' },
      { file: 'inner', message: 'placed' },
    ]);
  });
});

it('a path is shown short only under the working directory', () => {
  const paths = ['a.yaml', '..data', '../a.yaml', '.'].map((path) => displayPath(resolve(path)));
  expect(paths).toEqual(['a.yaml', '..data', resolve('../a.yaml'), resolve('.')]);
});

it('shows a whole path to a process that runs in the root folder', () => {
  const [root, file] = [resolve('/'), resolve('/srv/blog/config/routes.yaml')];
  const cwd = vi.spyOn(process, 'cwd').mockReturnValue(root);
  onTestFinished(() => cwd.mockRestore());
  expect(displayPath(file)).toBe(file);
});
