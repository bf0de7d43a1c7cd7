import { joinName, schemaOf, withoutSchema } from '../schema/names.ts';
import { type Step, tableOf } from './change.ts';
import type { Session } from './dialects/dialect.ts';
import { dialectOf } from './dialects/dialect-of.ts';
import { invalidMigration } from './errors.ts';
import { stampOf } from './stamp.ts';

/**
 * The names of a sync's copies, by those of the tables that exist and are to be changed. A chosen
 * name is that of the one copy, or the ending of several.
 */
export async function nameCopies(
  session: Session,
  steps: readonly Step[],
  wish: boolean | string,
): Promise<Map<string, string>> {
  const copies = new Map<string, string>();
  if (wish === false) return copies;
  if (wish !== true && (!/^[^.\p{C}]+$/u.test(wish) || joinName(wish) !== wish))
    throw invalidMigration('The name of a copy has 1 to 63 bytes, and no dot.');
  const created = steps.flatMap(({ up }) => (up.kind === 'createTable' ? up.part.name : []));
  const tables = new Set(
    steps.map(({ up }) => tableOf(up)).filter((name) => !created.includes(name)),
  );
  const isTaken = async (name: string) =>
    created.includes(name) || (await dialectOf(session).readTable(name)) !== undefined;
  for (const table of tables) {
    const beside = (name: string) => [schemaOf(table), name].filter(Boolean).join('.');
    const ending = (words: string) => beside(joinName(withoutSchema(table), words));
    if (wish === true) {
      let stamp = Number(stampOf(new Date()));
      while (await isTaken(ending(`copy_${stamp}`))) stamp++;
      copies.set(table, ending(`copy_${stamp}`));
      continue;
    }
    const copy = tables.size === 1 ? beside(wish) : ending(wish);
    if (await isTaken(copy))
      throw invalidMigration(`There is a table "${copy}" already. Give the copy another name.`);
    copies.set(table, copy);
  }
  return copies;
}
