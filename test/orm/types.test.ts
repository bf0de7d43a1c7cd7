import { expect, it } from 'vitest';
import { typeCheck } from '../helpers/type-check.ts';

it('infers models, and refuses a wrong column or relation name', async () => {
  expect(await typeCheck('test/orm/models.types.ts', 'test/orm/relations/kinds.types.ts')).toBe('');
});

it('infers a static method that constrains a relation which leads back to its model', async () => {
  expect(await typeCheck('test/orm/static-queries.types.ts')).toBe('');
}, 120_000);

it('says how to load a relation that is read too soon', async () => {
  const message = await typeCheck('test/orm/relations/unloaded.types.ts');
  expect(message).toMatch(/Property 'author' does not exist.*LoadFirst<.*\.with\('author'\)/);
}, 120_000);

it('says that a column is guarded, and what to do', async () => {
  expect(await typeCheck('test/orm/guarded-column.types.ts')).toMatch(
    /'admin' does not exist in type 'Unguarded<"If the column is guarded .* use query\(\)\.forceCreate\(\)/,
  );
});
