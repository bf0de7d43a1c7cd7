import { foreignKeyName } from '../../schema/names.ts';
import type { ForeignKeyDescription } from '../../schema/table.ts';
import type { Session, StoredIndex, StoredTable } from './dialect.ts';
import { constantText, storedColumn } from './stored-column.ts';

const COLUMNS = `select name, type, "notnull" as required, dflt_value as expression, pk as place
  from pragma_table_xinfo(?) where hidden <> 1 order by cid`;

const INDEXES = `select list.name, "unique", origin,
    (select json_group_array(name) from pragma_index_info(list.name)) as columns
  from pragma_index_list(?) list where origin <> 'pk' and not partial order by list.name`;

// A key that names no column refers to the primary key.
const FOREIGN_KEYS = `select "from" as "column", "table", lower(on_delete) as onDelete,
    coalesce("to", (select name from pragma_table_info(keys."table") where pk = 1), 'id') as target
  from pragma_foreign_key_list(?) keys group by id having count(*) = 1 order by 1`;

type ColumnRow = {
  name: string;
  type: string;
  required: number;
  expression: string | null;
  place: number;
};
type IndexRow = { name: string; unique: number; origin: string; columns: string };
type KeyRow = Pick<ForeignKeyDescription, 'column' | 'onDelete'> & {
  table: string;
  target: string;
};

export async function readSqliteTable(
  session: Session,
  name: string,
): Promise<StoredTable | undefined> {
  const rows = await session.query<ColumnRow>(COLUMNS, [name]);
  if (rows.length === 0) return undefined;
  const keyRows = rows.filter((row) => row.place > 0).sort((a, b) => a.place - b.place);
  const columns = rows.map((row) => {
    const type = normalizeSqliteType(row.type);
    const column = {
      name: row.name,
      type,
      nullable: !row.required && !row.place,
      autoIncrement: row.place > 0 && keyRows.length === 1 && type === 'integer',
      defaultText: constantText(row.expression),
    };
    return storedColumn(column, 'sqlite');
  });
  const keys = await session.query<KeyRow>(FOREIGN_KEYS, [name]);
  return {
    name,
    columns,
    primaryKey: keyRows.map((row) => row.name),
    indexes: (await session.query<IndexRow>(INDEXES, [name])).flatMap(toIndex),
    foreignKeys: keys.map(({ table, target, ...key }) => ({
      ...key,
      name: foreignKeyName(name, key.column),
      references: { table, column: target },
    })),
  };
}

/** SQLite keeps a type as it was typed. */
export function normalizeSqliteType(type: string): string {
  return type
    .toLowerCase()
    .replace(/\s*([(,)])\s*/g, '$1')
    .trim();
}

function toIndex({ name, unique, origin, columns }: IndexRow): StoredIndex[] {
  const names: (string | null)[] = JSON.parse(columns);
  if (!names.every((each) => each !== null)) return [];
  return [{ name, columns: names, unique: Boolean(unique), isConstraint: origin === 'u' }];
}
