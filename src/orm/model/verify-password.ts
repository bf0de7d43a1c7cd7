import { isBcryptHash, isProvedByBcrypt, matchesBcrypt } from '../columns/bcrypt.ts';
import { matchesHash, NewPassword } from '../columns/password.ts';
import { currentEngine } from '../connection/current.ts';
import { invalidModel } from '../errors.ts';
import { allOf, Bound, equal } from '../sql/statement.ts';
import type { Attribute } from './attribute.ts';
import { hashPasswords, markStored } from './changes.ts';
import { definitionOf } from './definition.ts';
import { isRowOf } from './key.ts';
import { type AnyModel, currentValue } from './state.ts';

export async function verifyPassword(
  model: AnyModel,
  text: unknown,
  column: string | undefined,
): Promise<boolean> {
  const { name, attributes } = definitionOf(model.constructor);
  const attribute = attributes.find(
    ({ property, spec }) => spec.kind === 'password' && property === (column ?? property),
  );
  if (!attribute) throw invalidModel(`${name} has no such column.password().`);
  await hashPasswords(model);
  const hash = currentValue(model, attribute);
  if (!isBcryptHash(hash)) return matchesHash(text, hash);
  if (typeof text !== 'string' || !(await matchesBcrypt(text, hash))) return false;
  if (isProvedByBcrypt(text)) await upgrade(model, attribute, hash, text);
  return true;
}

/** The password stays the same, so no hook runs and no stamp moves. A failure costs no sign-in. */
async function upgrade(
  model: AnyModel,
  attribute: Attribute,
  bcrypt: string,
  text: string,
): Promise<void> {
  const engine = currentEngine();
  const definition = definitionOf(model.constructor);
  const { table } = definition;
  const scrypt = await new NewPassword(text).hash();
  const holding = (hash: string) =>
    allOf([isRowOf(model, definition), equal({ column: attribute.name }, new Bound(hash))]);
  try {
    await engine.transactions.run(async () => {
      const set = [[attribute.name, new Bound(scrypt)]] as const;
      const update = { update: table, set, where: holding(bcrypt) };
      if ((await engine.runner.run(update, definition)).affected === 0) return;
      // Outside strict mode, MySQL would cut the hash short in silence.
      const fields = [{ value: { column: attribute.name } }];
      const check = { from: table, as: 'upgraded', fields, where: holding(scrypt) };
      if ((await engine.runner.run(check, definition)).rows.length === 0)
        throw new RangeError('The database cut the hash short.');
      const shown = currentValue(model, attribute) === bcrypt ? [attribute] : [];
      markStored(model, new Map([[attribute, scrypt]]), shown, engine);
    });
  } catch (err) {
    const message = `${definition.name}.${attribute.property} keeps its bcrypt hash. To become scrypt, it needs a column that can be written and holds ${scrypt.length} characters.`;
    engine.log.warn({ err }, message);
  }
}
