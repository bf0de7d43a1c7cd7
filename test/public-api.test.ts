import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { projectRoot } from './helpers/machine.ts';

const read = (path: string) => readFileSync(join(projectRoot, path), 'utf8');
const distinct = (names: string[]) => [...new Set(names)].sort();

/** From the source, because types leave no trace at run time. */
function exportsOf(entry: string) {
  const names = [...read(entry).matchAll(/^export (type )?\{([^}]*)\}/gm)].flatMap(
    ([, type = '', list = '']) =>
      list.split(',').flatMap((name) => (name.trim() ? type + name.trim() : [])),
  );
  return distinct(names);
}

describe('the public API', () => {
  // A name may join these lists, but none may leave them: applications depend on it.
  it.each([
    ['neuron-mvc', 'src/index.ts'],
    ['neuron-mvc/dto', 'src/dto/index.ts'],
    ['neuron-mvc/files', 'src/plugins/files/index.ts'],
    ['neuron-mvc/jobs', 'src/plugins/jobs/index.ts'],
    ['neuron-mvc/live', 'src/plugins/live/index.ts'],
    ['neuron-mvc/mail', 'src/plugins/mail/index.ts'],
    ['neuron-mvc/orm', 'src/orm/index.ts'],
    ['neuron-mvc/plugin', 'src/plugin.ts'],
    ['neuron-mvc/policies', 'src/plugins/policies/index.ts'],
    ['neuron-mvc/testing', 'src/testing/index.ts'],
    ['neuron-mvc/translations', 'src/plugins/translations/index.ts'],
  ])('of %s is as promised', async (specifier, entry) => {
    const listed = exportsOf(entry);
    expect(distinct(Object.keys(await import(join(projectRoot, entry))))).toEqual(
      listed.filter((name) => !name.startsWith('type ')),
    );
    await expect(`${listed.join('\n')}\n`).toMatchFileSnapshot(
      `fixtures/public-api/${specifier.replace('/', '-')}.txt`,
    );
  });

  it('has all of the DTO and ORM entries in the main one too', () => {
    expect(exportsOf('src/index.ts')).toEqual(
      expect.arrayContaining([...exportsOf('src/dto/index.ts'), ...exportsOf('src/orm/index.ts')]),
    );
  });

  it('has the same error codes in its catalogue, its source and its manual', () => {
    const codesIn = (...paths: string[]) =>
      distinct(paths.flatMap((path) => read(path).match(/\bE_[A-Z_]+\b/g) ?? []));
    const sources = readdirSync(join(projectRoot, 'src'), { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.ts') && !file.endsWith('error-codes.ts'))
      .map((file) => `src/${file}`);
    const catalogue = codesIn('src/support/errors/error-codes.ts');
    expect(codesIn(...sources)).toEqual(catalogue);
    expect(codesIn('docs/errors.md')).toEqual(catalogue);
  });
});
