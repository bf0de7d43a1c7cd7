import { currentTenant } from '../../support/tenant.ts';
import type { Engine } from '../connection/engine.ts';
import { identityOf } from '../model/attribute.ts';
import type { Definition } from '../model/definition.ts';
import { allOf, Bound, type Expression, type Insert, type Write } from '../sql/statement.ts';
import { checkReferences } from './references.ts';
import { ofTenant, tenantFor } from './tenant-rows.ts';

/** Whether tenants have a say in this write. Throws if the model needs one and none is chosen. */
export function isConfined(model: Definition): boolean {
  return (tenantFor(model) ?? currentTenant()) !== undefined;
}

/** Every insert, update and delete of a model passes through here while a tenant is chosen. */
export async function confineWrite(
  write: Write,
  model: Definition,
  engine: Engine,
): Promise<Write> {
  const table = 'into' in write ? write.into : 'update' in write ? write.update : write.deleteFrom;
  // A pivot that has no model is confined by its two ends.
  if (table !== model.table) return write;
  if ('deleteFrom' in write) return { ...write, where: allOf([ofTenant(model), write.where]) };
  if ('into' in write) {
    const insert = confineInsert(write, model);
    await checkReferences(insert, model, engine);
    return insert;
  }
  for (const [column, value] of write.set)
    if (column === model.tenant?.name) checkOwn(value, model);
  const update = { ...write, where: allOf([ofTenant(model), write.where]) };
  await checkReferences(update, model, engine);
  return update;
}

function confineInsert(insert: Insert, model: Definition): Insert {
  const { columns, rows, onConflict } = insert;
  const { tenant, table } = model;
  if (!tenant) return insert;
  const place = columns.indexOf(tenant.name);
  if (place < 0) {
    const id = new Bound(tenant.encode(tenantFor(model)));
    const filled = { columns: [...columns, tenant.name], rows: rows.map((row) => [...row, id]) };
    return confineInsert({ ...insert, ...filled }, model);
  }
  for (const row of rows) checkOwn(row[place], model);
  const where = ofTenant(model, table.slice(table.lastIndexOf('.') + 1));
  return { ...insert, onConflict: onConflict && { ...onConflict, where } };
}

function checkOwn(value: Expression | undefined, model: Definition): void {
  const own = model.tenant?.encode(tenantFor(model));
  if (value instanceof Bound && identityOf(value.value) === identityOf(own)) return;
  throw model.tenant?.invalid('must be that of the present tenant.');
}
