import fc from 'fast-check';
import { expect, it } from 'vitest';
import { column, model } from '../../../src/orm/index.ts';
import { describeEachDatabase } from '../../helpers/databases.ts';
import { project } from './project.ts';

const KINDS: [any, unknown][] = [
  [column.string(40), "it's"],
  [column.text(), 'a\\b'],
  [column.uuid(), '3f2b8c1e-1111-4222-8333-444455556666'],
  [column.integer(), -1],
  [column.bigint(), 2n ** 60n],
  [column.float(), 0.1],
  [column.decimal(9, 0), '10'],
  [column.boolean(), true],
  [column.date(), '2020-02-29'],
  [column.datetime(), new Date(1)],
  [column.json(), { a: [] }],
];

const anyColumn = fc
  .tuple(fc.constantFrom(...KINDS), fc.boolean(), fc.boolean())
  .map(([[base, value], hasDefault, hasIndex]) => {
    const plain = hasDefault ? base.nullable().default(value) : base.nullable();
    return hasIndex && base.spec.kind !== 'json' ? plain.index() : plain;
  });
const anyColumns = fc.dictionary(fc.constantFrom(...'abcdefghijkl'), anyColumn, { minKeys: 9 });

describeEachDatabase('any two models', (dialect) => {
  it('have a migration between them that ends in agreement, up and down', async () => {
    const app = await project(dialect);
    const versions = fc
      .sample(anyColumns, { seed: 11, numRuns: 6 })
      .map((columns) => model('things', { id: column.id(), ...columns }));
    await app.migrateTo(versions.slice(0, 1));
    await app.rows('insert into things (id) values (1)');
    const blank = async () => {
      const [{ id, ...row }] = await app.rows('select * from things');
      await app.rows(
        `update things set ${Object.keys(row).map((name) => `${name} = null`)} where id = ${id}`,
      );
    };
    for (const version of versions.slice(1)) {
      await blank();
      await app.migrateTo([version], true);
    }
    for (const version of versions.slice(0, -1).reverse()) {
      await blank();
      await app.rollback();
      await app.expectToMatch([version]);
    }
    expect(await app.rows('select id from things')).toEqual([{ id: 1 }]);
  }, 90_000);
});
