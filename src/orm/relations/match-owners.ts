import { groupBy } from '../../support/group-by.ts';
import type { ColumnKind } from '../columns/column.ts';
import { type Attribute, identityOf } from '../model/attribute.ts';
import { type AnyModel, stateOf } from '../model/state.ts';

/** Reads the models that are related to these keys. The last cell of each row is its owner's key. */
type ReadFor = (keys: readonly unknown[]) => Promise<AnyModel[]> | AnyModel[];

const COLLATED: readonly ColumnKind[] = ['string', 'text', 'uuid', 'enum'];

/**
 * The related models of each key, under the key's identity. The column's collation decides what
 * matches, and it may take `osl` for `OSL`. Where that leaves a doubt, the database is asked again.
 */
export async function matchOwners(
  keys: readonly unknown[],
  key: Attribute,
  read: ReadFor,
): Promise<Map<string, AnyModel[]>> {
  const identify = (value: unknown): string => identityOf(key.codec.encode(value));
  const ownerOf = (model: AnyModel): unknown => stateOf(model).row.at(-1);
  const models = await read(keys);
  if (!COLLATED.includes(key.spec.kind)) {
    // The two columns may spell an instant or a decimal differently.
    const isExact = key.spec.kind === 'integer' || key.spec.kind === 'bigint';
    const spell = isExact ? identityOf : (cell: unknown) => identify(key.decode(cell));
    return groupBy(models, (model) => spell(ownerOf(model)));
  }

  const similarKeys = groupBy(keys, (each) => fold(identify(each)));
  const similarModels = groupBy(models, (model) => fold(String(ownerOf(model))));
  const hasStray = [...similarModels.keys()].some((folded) => !similarKeys.has(folded));
  const byOwner = new Map<string, AnyModel[]>();
  for (const [folded, similar] of similarKeys) {
    const found = similarModels.get(folded) ?? [];
    const isInDoubt = hasStray || (similar.length > 1 && found.length > 0);
    for (const each of similar) byOwner.set(identify(each), isInDoubt ? await read([each]) : found);
  }
  return byOwner;
}

/** Without what collations commonly ignore: case, accents and trailing spaces. */
function fold(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').trimEnd().toUpperCase();
}
