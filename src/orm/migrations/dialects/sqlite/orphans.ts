import { messageOf } from '../../../../support/errors/neuron-error.ts';
import { migrationFailed } from '../../errors.ts';
import type { Session } from '../dialect.ts';

const REFERRING = `select distinct name from sqlite_schema, pragma_foreign_key_list(name)
  where type = 'table' order by name`;
const ORPHANS = 'select count(*) as count from pragma_foreign_key_check(?)';

interface Damage {
  orphans: number;
  readonly tables: string[];
  /** SQLite cannot check a table with a key to columns that are missing or not unique. */
  readonly mismatches: string[];
}

/** Foreign keys are off during a migration, so this throws if `work` has added to the broken ones. */
export async function keepingReferences<T>(session: Session, work: () => Promise<T>): Promise<T> {
  const before = await findDamage(session);
  const result = await work();
  const { orphans, tables, mismatches } = await findDamage(session);
  if (mismatches.length > before.mismatches.length) {
    const advice = 'It would leave a foreign key to columns that are missing or not unique';
    throw migrationFailed(`${advice}, in ${mismatches.join(', ')}.`);
  }
  if (orphans > before.orphans)
    throw migrationFailed(
      `It would leave rows that refer to missing ones, in ${tables.join(', ')}.`,
    );
  return result;
}

async function findDamage(session: Session): Promise<Damage> {
  const damage: Damage = { orphans: 0, tables: [], mismatches: [] };
  for (const { name } of await session.query<{ name: string }>(REFERRING)) {
    try {
      const [row] = await session.query<{ count: number }>(ORPHANS, [name]);
      if (!row?.count) continue;
      damage.orphans += row.count;
      damage.tables.push(name);
    } catch (error) {
      if (!messageOf(error).includes('foreign key mismatch')) throw error;
      damage.mismatches.push(name);
    }
  }
  return damage;
}
