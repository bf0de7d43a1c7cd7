import type { ForeignKeyDescription, TableDescription } from '../../schema/table.ts';
import { partOf, type Step, type TablePart } from '../change.ts';
import { compareKeys } from './compare-keys.ts';
import type { TableDifference } from './compare-table.ts';
import type { Context } from './context.ts';
import type { Restorer } from './restorations.ts';
import * as step from './steps.ts';

/** What is to be added to a table, split by whether it can be written beside a new column. */
interface Additions {
  readonly part: TablePart;
  readonly indexes: Step[];
  readonly foreignKeys: Step[];
}

/** Orders the changes so that every database accepts them. Columns are dropped last of all. */
export function planChanges(
  newTables: readonly TableDescription[],
  differences: readonly TableDifference[],
  context: Context,
  restorer: Restorer,
): Step[] {
  const tables = differences.map((difference) => ({
    ...difference,
    name: difference.stored.name,
    keys: compareKeys(difference, differences, context),
  }));
  const all = [...newTables, ...differences.map(({ wanted }) => wanted)];
  const created = creations(newTables, all);
  const extended = tables.map(({ name, added, addedIndexes, keys }) =>
    split({ ...partOf(name, added), indexes: addedIndexes, foreignKeys: keys.added }, (key) =>
      refersToKey(key, all),
    ),
  );
  const [first, ...rest] = [
    ...tables.flatMap(({ stored, keys }) =>
      keys.dropped.map(({ key, warning }) => step.dropForeignKey(stored, key, warning)),
    ),
    ...tables.flatMap((table) =>
      table.droppedIndexes.flatMap((index) =>
        step.goesWithColumn(index) ? [] : step.dropIndex(table, index),
      ),
    ),
    ...tables.flatMap(({ name, renames }) =>
      [...renames].map(([from, to]) => step.renameColumn(name, from, to)),
    ),
    ...tables.filter(({ changed }) => changed.length > 0).map(step.changeColumns),
    ...created.map(({ part }) => step.createTable(part)),
    ...extended.flatMap(({ part }) => (part.columns.length > 0 ? [step.addColumns(part)] : [])),
    ...constraintsOf([...created, ...extended]),
    ...tables.flatMap(({ stored, dropped }) =>
      // A generated column goes before those that it is made of.
      dropped
        .toReversed()
        .toSorted((a, b) => Number(!a.generatedAs) - Number(!b.generatedAs))
        .map((column) => step.dropColumn(stored, column, restorer)),
    ),
  ];
  if (!first) return [];
  const restorations = tables.flatMap((table) => restorer.ofTable(table, table.keys));
  return [{ ...first, down: [...first.down, ...restorations] }, ...rest];
}

/** Needs no database. The other tables that these refer to are taken to exist. */
export function planCreation(tables: readonly TableDescription[]): Step[] {
  const created = creations(tables, tables);
  return [...created.map(({ part }) => step.createTable(part)), ...constraintsOf(created)];
}

/** Parents come before children. Of tables that refer to each other, one gets its key afterwards. */
function creations(
  tables: readonly TableDescription[],
  all: readonly TableDescription[],
): Additions[] {
  const waiting = new Map(tables.map((table) => [table.name, table]));
  const ordered: Additions[] = [];
  for (let [first] = waiting.values(); first; [first] = waiting.values()) {
    const canRefer = (from: string, { references }: ForeignKeyDescription) =>
      references.table === from || !waiting.has(references.table);
    const isReady = ({ name, foreignKeys }: TableDescription) =>
      foreignKeys.every((key) => canRefer(name, key));
    const next = [...waiting.values()].find(isReady) ?? first;
    ordered.push(split(next, (key) => canRefer(next.name, key) && refersToKey(key, all)));
    waiting.delete(next.name);
  }
  return ordered;
}

/** Any other column of a model may not have its unique index yet. */
function refersToKey(
  { references }: ForeignKeyDescription,
  all: readonly TableDescription[],
): boolean {
  const target = all.find(({ name }) => name === references.table);
  return !target || target.primaryKey.join() === references.column;
}

function split(part: TablePart, isPossibleNow: (key: ForeignKeyDescription) => boolean): Additions {
  const isNew = (column?: string) => part.columns.some(({ name }) => name === column);
  // A model may ask for the index that its foreign key brings anyway.
  const distinct = [...new Map(part.indexes.map((index) => [index.name, index])).values()];
  // A column can say that it has one index, and no more.
  const indexes = distinct.filter(
    (index) =>
      isNew(index.columns[0]) &&
      index ===
        distinct.find(({ columns, where }) => !where && columns.join() === index.columns[0]),
  );
  const foreignKeys = part.foreignKeys.filter((key) => isNew(key.column) && isPossibleNow(key));
  return {
    part: { ...part, indexes, foreignKeys },
    indexes: distinct
      .filter((index) => !indexes.includes(index))
      .map((index) => step.addIndex(part.name, index)),
    foreignKeys: part.foreignKeys
      .filter((key) => !foreignKeys.includes(key))
      .map((key) => step.addForeignKey(part.name, key)),
  };
}

function constraintsOf(additions: readonly Additions[]): Step[] {
  return [
    ...additions.flatMap(({ indexes }) => indexes),
    ...additions.flatMap(({ foreignKeys }) => foreignKeys),
  ];
}
