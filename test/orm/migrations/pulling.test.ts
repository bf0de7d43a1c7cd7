import { expect, it } from 'vitest';
import { readSchema } from '../../../src/orm/migrations/pulling/read-schema.ts';
import { Workspace } from '../../../src/orm/migrations/workspace.ts';
import { project } from './project.ts';

it('gives a SQLite column a kind that reads its values', async () => {
  const cases = [
    ['boolean', "'t'", 'boolean'],
    ['boolean', "''", 'text'],
    ['date', "'2024-03-05'", 'date'],
    ['date', "'2024-03-05 00:00:00'", 'datetime'],
    ['date', "'05/03/2024'", 'text'],
    ['datetime', "'0000-00-00 00:00:00'", 'datetime'],
    ['datetime', '1700000000', 'datetime'],
    ['datetime', "''", 'text'],
    ['time', "'09:30'", 'time'],
    ['time', "'noon'", 'text'],
    ['numeric(10, 2)', '0.1 + 0.2', 'decimal'],
    ['numeric(10, 2)', '1.005', 'float'],
    ['numeric(10, 2)', "'n/a'", 'text'],
    ['integer', '9007199254740993', 'bigint'],
    ['', '1.5', 'float'],
    ['', "'a'", 'text'],
  ];
  const app = await project('sqlite');
  await app.script(`create table loose (${cases.map(([type], place) => `c${place} ${type}`)});
    insert into loose default values;
    insert into loose values (${cases.map(([, value]) => value)})`);
  const { tables } = await Workspace.use(app.database, readSchema);
  const kinds = tables[0]!.columns.map(({ kind }) => kind);
  expect(cases.map(([type, value], place) => [type, value, kinds[place]])).toEqual(cases);
});
