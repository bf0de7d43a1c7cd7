import { isUnique } from '../../../orm/migrations/pulling/read-schema.ts';
import type { Option } from '../../../orm/migrations/source/layout.ts';
import { text } from '../../../orm/migrations/source/literals.ts';
import { singular } from '../../../support/text/inflection.ts';
import { camelCase, pascalCase } from '../../../support/text/naming.ts';
import { firstFree, isReservedMember, pluralName } from './names.ts';
import type { PulledModel, Reference } from './pulled-model.ts';

export interface PulledRelation {
  readonly name: string;
  readonly kind: 'belongsTo' | 'hasOne' | 'hasMany' | 'belongsToMany';
  readonly target: PulledModel;
  readonly pivot?: PulledModel;
  /** Those that the conventions do not give. */
  readonly options: readonly Option[];
}

/** Gives a relation the first of its names that the model does not have yet. */
type Claim = (...choices: string[]) => string;

export function relationsOf(
  model: PulledModel,
  references: readonly Reference[],
): PulledRelation[] {
  const taken = new Set(model.properties.values());
  const claim: Claim = (...choices) => {
    const name = firstFree(choices, (each) => taken.has(each) || isReservedMember(each));
    taken.add(name);
    return name;
  };
  const incoming = references.filter(({ to }) => to === model);
  return [
    ...references.filter(({ from }) => from === model).map((each) => belongsTo(each, claim)),
    ...incoming.map((each) => has(each, incoming, claim)),
    ...incoming.flatMap((near) =>
      partnersOf(near, references).map((far) => belongsToMany(near, far, claim)),
    ),
  ];
}

/** What the other row is to this one: the `author` of `authorId`. */
function roleOf({ foreignKey, ownerKey, to }: Reference): string {
  if (foreignKey === 'id') return camelCase(to.name);
  const ending = ['Id', pascalCase(ownerKey ?? 'id')].find((each) => foreignKey.endsWith(each));
  return ending ? foreignKey.slice(0, -ending.length) : foreignKey;
}

function belongsTo(reference: Reference, claim: Claim): PulledRelation {
  const { to, foreignKey, ownerKey } = reference;
  const role = roleOf(reference);
  const name = claim(role, role === camelCase(to.name) ? `${role}Record` : role + to.name);
  const options = quoted({
    foreignKey: foreignKey === `${name}Id` ? undefined : foreignKey,
    ownerKey,
  });
  return { name, kind: 'belongsTo', target: to, options };
}

function has(reference: Reference, incoming: readonly Reference[], claim: Claim): PulledRelation {
  const { from, to, key, foreignKey, ownerKey } = reference;
  const isOne = isUnique(from.table, [key.column]);
  const role = roleOf(reference);
  const plain = isOne ? camelCase(from.name) : pluralName(from.name);
  const byRole = `${plain}By${pascalCase(role)}`;
  const isOnlyWay = from !== to && incoming.filter((each) => each.from === from).length === 1;
  const choices = isOnlyWay || role === camelCase(to.name) ? [plain, byRole] : [byRole];
  if (from === to && role === 'parent') choices.unshift(isOne ? 'child' : 'children');
  const usual = camelCase(`${singular(to.table.name)}_id`);
  const options = quoted({ foreignKey: foreignKey === usual ? undefined : foreignKey, ownerKey });
  return { name: claim(...choices), kind: isOne ? 'hasOne' : 'hasMany', target: from, options };
}

/**
 * The keys that pair with this one. Two do if they are unique together, or if they are the only
 * two of a table that nothing refers to, and are required or all that it holds.
 */
function partnersOf(near: Reference, references: readonly Reference[]): Reference[] {
  const pivot = near.from;
  const own = references.filter(({ from }) => from === pivot);
  const isRequired = ({ key }: Reference) =>
    pivot.table.columns.some(({ name, nullable }) => name === key.column && !nullable);
  const isLink = own.length === 2 && !references.some(({ to }) => to === pivot);
  return own.filter((far) => {
    if (far === near || far.to === pivot || near.to === pivot) return false;
    if (isUnique(pivot.table, [near.key.column, far.key.column])) return true;
    return isLink && (own.every(isRequired) || !hasValues(near, far));
  });
}

function hasValues(near: Reference, far: Reference): boolean {
  const usual = [near.key.column, far.key.column, 'created_at', 'updated_at'];
  return near.from.table.columns.some(
    ({ name, autoIncrement }) => !autoIncrement && !usual.includes(name),
  );
}

function belongsToMany(near: Reference, far: Reference, claim: Claim): PulledRelation {
  const { from: link } = near;
  const plain = pluralName(roleOf(far));
  const name = claim(plain, `${plain}Through${link.name}`);
  const pivot = hasValues(near, far) ? link : undefined;
  const [own, other] = [near, far].map(({ to }) => singular(to.table.name));
  const unless = (usual: string, { key, foreignKey }: Reference) =>
    key.column === usual ? undefined : pivot ? foreignKey : key.column;
  const isUsualTable = link.table.name === [own, other].sort().join('_');
  const options = quoted({
    pivot: pivot || isUsualTable ? undefined : link.table.name,
    foreignKey: unless(`${own}_id`, near),
    relatedKey: unless(own === other ? `related_${other}_id` : `${other}_id`, far),
    ownerKey: near.ownerKey,
    relatedOwnerKey: far.ownerKey,
  });
  if (pivot) options.unshift(['pivot', `() => ${pivot.name}`]);
  return { name, kind: 'belongsToMany', target: far.to, pivot, options };
}

function quoted(options: Readonly<Record<string, string | undefined>>): Option[] {
  return Object.entries(options).flatMap(([name, value]): Option[] =>
    value === undefined ? [] : [[name, text(value)]],
  );
}
