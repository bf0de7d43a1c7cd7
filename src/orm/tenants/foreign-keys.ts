import type { Engine } from '../connection/engine.ts';
import { isModelClass } from '../is-model.ts';
import type { Attribute } from '../model/attribute.ts';
import { type Definition, definitionOf } from '../model/definition.ts';
import { linksOf, type TypeMark } from '../relations/link.ts';
import { tenantModelOf } from './tenant-tables.ts';

/** A column that points at rows of a model. */
export interface Reference {
  readonly sourceKey: Attribute;
  readonly sourceMark?: TypeMark;
  readonly target: Definition;
  readonly targetKey: Attribute;
}

/** The columns of a model that point at tenants' rows, whichever side declares that. */
export function referencesToTenants(model: Definition, { models }: Engine): Reference[] {
  const links = linksOf(model).filter(({ kind }) => kind === 'belongsTo' || kind === 'morphTo');
  const unlinked = model.attributes.filter(
    (each) => !links.some((link) => link.sourceKey === each),
  );
  const declared = [...links, ...unlinked.flatMap(foreignKeyOf)];
  const implied = models
    .flatMap((owner) => (owner.tenant ? childKeysOf(owner, model) : []))
    .filter(({ sourceKey }) => !declared.some((each) => each.sourceKey === sourceKey));
  return [...declared, ...implied].filter(
    ({ sourceKey, target }) => target.tenant && sourceKey !== model.tenant,
  );
}

function foreignKeyOf(sourceKey: Attribute): Reference[] {
  const named = sourceKey.spec.references?.target;
  if (typeof named !== 'string') {
    const model = named?.();
    const target = isModelClass(model) ? definitionOf(model) : undefined;
    return target ? [{ sourceKey, target, targetKey: target.key }] : [];
  }
  // `users`, or `users.uid`
  const dot = tenantModelOf(named) ? named.length : named.lastIndexOf('.');
  const target = tenantModelOf(named.slice(0, Math.max(dot, 0)));
  const targetKey = target?.attribute(named.slice(dot + 1) || 'id');
  return target && targetKey ? [{ sourceKey, target, targetKey }] : [];
}

/** Only a relation from the owner's key counts: any other may join rows that merely share a value. */
function childKeysOf(owner: Definition, child: Definition): Reference[] {
  return linksOf(owner).flatMap(({ kind, sourceKey, target, targetKey }) => {
    const isOwning = (kind === 'hasMany' || kind === 'hasOne') && target.table === child.table;
    const isFromKey = owner.keys.length === 1 && sourceKey === owner.key;
    const column = isOwning && isFromKey ? child.attribute(targetKey.name) : undefined;
    return column ? [{ sourceKey: column, target: owner, targetKey: sourceKey }] : [];
  });
}
