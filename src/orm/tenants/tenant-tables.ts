import { currentTenant } from '../../support/tenant.ts';
import { findEngine } from '../connection/current.ts';
import type { ModelClass } from '../is-model.ts';
import { type Definition, definitionOf } from '../model/definition.ts';

/** Every table that a model of this process keeps to tenants, whichever database it is in. */
const tenantTables = new Map<string, ModelClass>();

export function noteTenantTable(table: string, model: ModelClass): void {
  tenantTables.set(table, model);
}

/** The model that keeps a table to tenants, for a query or a reference that only names the table. */
export function tenantModelOf(table: string): Definition | undefined {
  const own = findEngine()?.models.filter((each) => each.table === table) ?? [];
  if (own.length > 0) return own.find(({ tenant }) => tenant);
  // It may be a namesake in another database, which is no reason to throw for want of a tenant.
  const model = currentTenant() === undefined ? undefined : tenantTables.get(table);
  return model && definitionOf(model);
}
