import { NeuronError } from '../../support/errors/neuron-error.ts';
import { currentTenant, isAcrossTenants } from '../../support/tenant.ts';
import type { Definition } from '../model/definition.ts';
import { Bound, type Expression, equal, NEVER } from '../sql/statement.ts';

/** The tenant to which this model is confined now. Throws if it needs one and none is chosen. */
export function tenantFor({ name, tenant }: Definition): string | number | undefined {
  if (!tenant) return undefined;
  const id = currentTenant();
  if (id !== undefined || isAcrossTenants()) return id;
  throw new NeuronError(
    'E_NO_TENANT',
    `${name} belongs to tenants, and none is chosen. Call enterTenant(id) in a filter, or run this in withTenant(id, work) or acrossTenants(work).`,
  );
}

/** Keeps the rows of the present tenant. `table` is what the statement calls the model's table. */
export function ofTenant(
  definition: Definition | undefined,
  table?: string,
): Expression | undefined {
  const id = definition && tenantFor(definition);
  if (id === undefined || !definition?.tenant) return undefined;
  const { name, codec } = definition.tenant;
  const encoded = codec.encode(id);
  return encoded === undefined ? NEVER : equal({ table, column: name }, new Bound(encoded));
}
