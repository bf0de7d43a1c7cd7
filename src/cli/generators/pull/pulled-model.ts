import { join } from 'node:path';
import type { StoredKey } from '../../../orm/migrations/dialects/dialect.ts';
import type { PulledTable } from '../../../orm/migrations/pulling/read-schema.ts';
import { kebabCase } from '../../../support/text/naming.ts';
import type { KnownModel } from '../references.ts';
import { classNameOf, propertiesOf } from './names.ts';

/** A table with the names that it has in code. */
export interface PulledModel {
  readonly table: PulledTable;
  readonly name: string;
  readonly file: string;
  /** By the names of their columns. */
  readonly properties: ReadonlyMap<string, string>;
  /** The application has it already. */
  readonly exists: boolean;
}

/** A foreign key between two models. */
export interface Reference {
  readonly from: PulledModel;
  readonly to: PulledModel;
  readonly key: StoredKey;
  /** The property that holds it. */
  readonly foreignKey: string;
  /** The property that it holds, unless that is the primary key. */
  readonly ownerKey: string | undefined;
}

export function nameModels(
  tables: readonly PulledTable[],
  known: readonly KnownModel[],
  folder: string,
): PulledModel[] {
  const taken = new Set(known.map(({ name }) => kebabCase(name)));
  return tables.map((table) => {
    const own = known.find(({ definition }) => definition.table === table.name);
    if (own) {
      const names = own.definition.attributes.map(
        ({ name, property }) => [name, property] as const,
      );
      return { table, name: own.name, file: own.file, properties: new Map(names), exists: true };
    }
    const name = classNameOf(table.name, taken);
    taken.add(kebabCase(name));
    const properties = propertiesOf(table.columns.map((column) => column.name));
    return { table, name, file: join(folder, `${kebabCase(name)}.ts`), properties, exists: false };
  });
}

/** One for each column that refers to a column of one of the models. */
export function referencesAmong(models: readonly PulledModel[]): Reference[] {
  return models.flatMap((from) =>
    from.table.columns.flatMap(({ name }) => {
      const key = from.table.foreignKeys.find(({ column }) => column === name);
      const to = models.find(({ table }) => table.name === key?.references.table);
      const foreignKey = from.properties.get(name);
      const held = key && to?.properties.get(key.references.column);
      if (!key || !to || !foreignKey || !held) return [];
      const isPrimary = to.table.primaryKey.join() === key.references.column;
      return { from, to, key, foreignKey, ownerKey: isPrimary ? undefined : held };
    }),
  );
}
