import { expect, it } from 'vitest';
import { typeCheck } from '../helpers/type-check.ts';

it('infers models, and refuses a wrong column or relation name', async () => {
  expect(await typeCheck('test/orm/models.types.ts', 'test/orm/relations/kinds.types.ts')).toBe('');
});

it('infers a static method that constrains a relation which leads back to its model', async () => {
  expect(await typeCheck('test/orm/static-queries.types.ts')).toBe('');
}, 120_000);

it('says what to do about a relation that is not loaded, and a guarded column', async () => {
  const messages = await typeCheck(
    'test/orm/relations/unloaded.types.ts',
    'test/orm/guarded-column.types.ts',
  );
  expect(messages).toMatch(/Property 'author' does not exist.*LoadFirst<.*\.with\('author'\)/);
  expect(messages).toMatch(
    /'admin' does not exist in type 'Unguarded<"If the column is guarded .* use query\(\)\.forceCreate\(\)/,
  );
}, 120_000);
