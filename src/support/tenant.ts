import { type Ambient, currentAmbient, runWithAmbient } from './ambient.ts';
import { NeuronError } from './errors/neuron-error.ts';

type TenantId = string | number | bigint;

const MAX_ID_LENGTH = 255;

/** Kept apart from the data, so that no job inherits the right to see every tenant. */
const blocks = new WeakMap<Ambient, 'one' | 'all'>();

/** The tenant that was chosen, if any. A bigint is given as its digits. */
export function currentTenant(): string | number | undefined {
  return currentAmbient()?.tenant;
}

export function isAcrossTenants(): boolean {
  const ambient = currentAmbient();
  return ambient !== undefined && blocks.get(ambient) === 'all';
}

/** Confines models to the rows of one tenant, in `work` and in all that it starts. */
export function withTenant<T>(id: TenantId, work: () => T): T {
  return runBlock(checked(id, 'withTenant'), work);
}

/** Lets models read and write the rows of every tenant, in `work` and in all that it starts. */
export function acrossTenants<T>(work: () => T): T {
  return runBlock(undefined, work);
}

/** Chooses the tenant for the rest of this request. Call it in a filter. */
export function enterTenant(id: TenantId): void {
  const tenant = checked(id, 'enterTenant');
  const ambient = currentAmbient();
  if (ambient?.requestId === undefined || blocks.has(ambient)) {
    const where =
      ambient && blocks.has(ambient)
        ? 'inside withTenant() or acrossTenants()'
        : 'outside a request';
    const message = `enterTenant() cannot be called ${where}. Call it in a filter, or use withTenant(id, work).`;
    throw new NeuronError('E_NO_TENANT', message);
  }
  // A new context would end with the filter, so the request's own is changed.
  Object.assign(ambient, { tenant });
}

/** Runs `work` with some of the ambient data changed, and with the same rights to tenants' rows. */
export function withAmbient<T>(changes: Ambient, work: () => T): T {
  const outer = currentAmbient();
  const ambient = { ...outer, ...changes };
  const block = outer && blocks.get(outer);
  if (block) blocks.set(ambient, block);
  return runWithAmbient(ambient, work);
}

function runBlock<T>(tenant: Ambient['tenant'], work: () => T): T {
  const { tenant: _outer, ...rest } = currentAmbient() ?? {};
  const ambient = tenant === undefined ? rest : { ...rest, tenant };
  blocks.set(ambient, tenant === undefined ? 'all' : 'one');
  return runWithAmbient(ambient, work);
}

/** A missing id must never come to mean every tenant. */
function checked(id: unknown, caller: string): string | number {
  if (typeof id === 'bigint') return String(id);
  const isText = typeof id === 'string' && id !== '' && id.length <= MAX_ID_LENGTH;
  if (isText || Number.isSafeInteger(id)) return id as string | number;
  const given =
    typeof id === 'string'
      ? `text of ${id.length} characters`
      : typeof id === 'object' && id
        ? 'an object'
        : String(id);
  const message = `${caller}() takes a whole number, or text of 1 to ${MAX_ID_LENGTH} characters, not ${given}.`;
  throw new NeuronError('E_INVALID_ARGUMENT', message);
}
