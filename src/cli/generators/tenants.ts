import { text } from '../../orm/migrations/source/literals.ts';
import { factoryOf, parentOf } from './factory.ts';
import { Name } from './names.ts';
import { type KnownModel, type LinkedField, storedType } from './references.ts';
import type { Target } from './target.ts';

/** One tenant in a generated test, as source text. */
export interface TestTenant {
  readonly id: string;
  /** Stores the tenant's own row, where there is a model for it. */
  readonly create: string | undefined;
}

const TEXT_IDS = ['00000000-0000-4000-8000-000000000001', '00000000-0000-4000-8000-000000000002'];

/** The tenant column of `User`. A new model gets it too, or every tenant would see its rows. */
export function tenantField(models: readonly KnownModel[]): LinkedField | undefined {
  const tenant = models.find(({ name }) => name === 'User')?.definition.tenant;
  if (!tenant || tenant.spec.primary) return undefined;
  const { property, spec } = tenant;
  const parent = parentOf(tenant, models);
  const plain = spec.kind === 'uuid' || spec.kind === 'string' ? spec.kind : 'integer';
  const type = parent ? 'references' : plain;
  const name = new Name(property);
  return { name, property, type, parent, optional: false, unique: false, index: true };
}

/** Two tenants. A test's database is new, so the first rows get the keys 1 and 2. */
export function testTenants(target: Target, field: LinkedField): TestTenant[] {
  const { parent } = field;
  const isText = ['uuid', 'string'].includes(storedType(field));
  return (isText ? TEXT_IDS.map(text) : ['1', '2']).map((id) => {
    if (typeof parent !== 'object') return { id, create: undefined };
    const values = isText ? `{ ${parent.definition.key.property}: ${id} }` : '';
    return { id, create: `await ${factoryOf(target, parent).name}(${values});` };
  });
}
