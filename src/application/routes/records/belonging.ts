import type { PathValues } from '../../../http/records/load-stage.ts';
import type { Definition } from '../../../orm/model/definition.ts';
import type { AnyModel } from '../../../orm/model/state.ts';
import { Query } from '../../../orm/query/query.ts';
import { type Link, linksOf } from '../../../orm/relations/link.ts';
import { relatedTo } from '../../../orm/relations/related.ts';
import type { Pattern } from '../../../routing/pattern.ts';
import { singular } from '../../../support/text/inflection.ts';
import { camelCase } from '../../../support/text/naming.ts';
import { refuse } from './find-model.ts';

type Rows = Query<unknown, unknown>;

/** Keeps the rows that belong to what the path names before them. */
export type Belonging = (rows: Rows, values: PathValues) => Rows;

/** One way in which a row can belong to a parent. */
interface Tie {
  readonly name: string;
  /** The same for a relation and its inverse. */
  readonly identity: string;
  readonly keep: Belonging;
}

const UPWARD = ['belongsTo', 'belongsToMany', 'morphTo'];
const OPT_OUT = 'or write "parent: false" if it need not belong to it';

/** `chosen` names a relation of either model, or a foreign key, where there are several. */
export function belongingTo(parent: Definition, child: Definition, chosen?: string): Belonging {
  const all = tiesBetween(parent, child);
  const wanted = all.filter(({ name }) => name === (chosen ?? name));
  const [tie, rival] = distinct(wanted);
  if (tie && !rival) return tie.keep;
  const names = distinct(all).map(({ name }) => `"${name}"`);
  const how = `${child.name} belongs to the ${parent.name} of its path`;
  return refuse(
    names.length > 0
      ? `say how the ${how}: set "parent" to ${names.join(' or ')}.`
      : `nothing says how the ${how}. Declare a relation, ${OPT_OUT}.`,
  );
}

/** For a parameter that is not loaded, as `{projectId}` in `/projects/{projectId}/tickets/{id}`. */
export function belongingByParameter(
  parameter: string,
  { parts }: Pattern,
  child: Definition,
): Belonging | undefined {
  const before = parts[parts.findIndex((part) => 'name' in part && part.name === parameter) - 1];
  const segment = before?.kind === 'text' ? before.text.split('/').findLast(Boolean) : '';
  const nouns = [camelCase(parameter).replace(/Id$/, ''), camelCase(singular(segment ?? ''))];
  const key = nouns.map((noun) => child.attribute(`${noun}Id`)).find(Boolean);
  if (key && /^id$|Id$/.test(camelCase(parameter))) {
    return (rows, { params }) => rows.where(key.property, params[parameter] as never);
  }
  const isParent = ({ name, kind, target }: Link) =>
    UPWARD.includes(kind) && nouns.some((noun) => [name, camelCase(target.name)].includes(noun));
  if (!key && !linksOf(child).some(isParent)) return undefined;
  return refuse(`{${parameter}} names a parent of the ${child.name}. Load that too, ${OPT_OUT}.`);
}

function tiesBetween(parent: Definition, child: Definition): Tie[] {
  const upward = linksOf(child).filter(
    ({ kind, target }) => target.table === parent.table && UPWARD.includes(kind),
  );
  const downward = linksOf(parent).filter(
    ({ kind, target }) =>
      target.table === child.table && kind !== 'belongsTo' && kind !== 'morphTo',
  );
  const foreignKeys = child.attributes.filter(({ spec }) => {
    const target = spec.references?.target;
    return typeof target === 'function' ? target() === parent.model : target === parent.table;
  });
  return [
    ...upward.map(tieUpward),
    ...downward.map(tieDownward),
    ...foreignKeys.map(({ property }) => tieByKey(property, property, parent.key.property)),
  ];
}

function tieUpward({ name, pivot, sourceKey, sourceMark, targetKey }: Link): Tie {
  if (pivot) {
    const isParent = holding(targetKey.property, targetKey.property);
    return {
      name,
      identity: `${pivot.table} ${pivot.targetColumn}`,
      keep: (rows, values) => rows.whereHas(name, (parents) => isParent(parents, values)),
    };
  }
  const tie = tieByKey(name, sourceKey.property, targetKey.property);
  if (!sourceMark) return tie;
  const { attribute, value } = sourceMark;
  return {
    ...tie,
    keep: (rows, values) => tie.keep(rows, values).where(attribute.property, value as never),
  };
}

function tieDownward(link: Link): Tie {
  const { name, pivot, through, targetKey } = link;
  const direct = pivot ? `${pivot.table} ${pivot.sourceColumn}` : targetKey.property;
  return {
    name,
    identity: through ? `through ${name}` : direct,
    keep: (rows, { parent }) => rows.where(() => new Query(relatedTo(link, [parent as AnyModel]))),
  };
}

function tieByKey(name: string, childKey: string, parentKey: string): Tie {
  return { name, identity: childKey, keep: holding(childKey, parentKey) };
}

function holding(column: string, parentKey: string): Belonging {
  return (rows, { parent }) => {
    const key = parent?.[parentKey] ?? null;
    // A parent with no key has no children, though `null` would match every orphan.
    return key === null ? rows.whereIn(column, []) : rows.where(column, key as never);
  };
}

function distinct(ties: readonly Tie[]): Tie[] {
  return ties.filter((tie) => ties.find(({ identity }) => identity === tie.identity) === tie);
}
