import { InvalidQuery, quoted } from '../../errors.ts';
import type { Attribute } from '../../model/attribute.ts';
import { type Layout, layoutOf } from '../../model/layout.ts';
import { splitAlias } from '../checks.ts';
import type { Operand, QueryContext } from '../query-context.ts';
import { isSummary } from '../query-state.ts';
import { EXPRESSION } from './operands.ts';

export interface Extra extends Operand {
  readonly name: string | undefined;
  readonly isInternal?: boolean;
}

/** What each row holds: columns of the model, then other values. */
export interface Projection {
  readonly layout: Layout;
  readonly extras: readonly Extra[];
}

/** With its place, the name under which a column of the pivot is selected. */
export const PIVOT_FIELD = 'neuron_pivot';

export type RowsAs = 'models' | 'values';

export function projectionOf(context: QueryContext, rowsAs: RowsAs): Projection {
  const { state } = context;
  const { definition, computed, includes } = state;
  const names = selectedNames(context, rowsAs);
  const chosen = names && new Set<Attribute>();
  const extras: Extra[] = [];

  for (const [reference, alias] of names?.map(splitAlias) ?? []) {
    const own = alias === undefined ? ownAttributes(context, reference) : undefined;
    for (const attribute of own ?? []) chosen?.add(attribute);
    if (own) continue;
    if (
      EXPRESSION.test(reference) &&
      !reference.endsWith('.*') &&
      !context.ownAttribute(reference)
    ) {
      throw new InvalidQuery(
        `select() takes columns, and count, sum, avg, min or max of one. Put ${quoted(reference)} in selectRaw().`,
      );
    }
    const operand = context.column(reference);
    const name =
      alias ?? operand.attribute?.property ?? reference.slice(reference.indexOf('.') + 1);
    extras.push({ ...operand, name });
  }
  if (rowsAs === 'models' && !isSummary(state)) {
    for (const { link } of includes) {
      chosen?.add(link.sourceKey).add(link.sourceMark?.attribute ?? link.sourceKey);
    }
    for (const [place, attribute] of state.pivot?.attributes.entries() ?? []) {
      const value = { table: 'pivot', column: attribute.name };
      extras.push({ value, attribute, name: `${PIVOT_FIELD}${place}`, isInternal: true });
    }
  }
  for (const { name, operand, isInternal } of computed)
    extras.push({ ...operand(context), name, isInternal });

  const layout = layoutOf(definition, chosen);
  extras.forEach(({ name }, index) => {
    const isTaken =
      layout.attributes.some(({ property }) => property === name) ||
      (name !== undefined && extras.findIndex((other) => other.name === name) < index);
    if (isTaken) throw new InvalidQuery(`${quoted(name)} is selected twice. Rename one with "as".`);
  });
  return { layout, extras };
}

/** With no `select`, what makes sense: a group has no other columns than those it is made by. */
function selectedNames(context: QueryContext, rowsAs: RowsAs): readonly string[] | undefined {
  const { definition, selected, groups, computed } = context.state;
  if (selected) return selected;
  if (groups.length === 0) {
    return rowsAs === 'values' && computed.some(({ isRaw }) => isRaw) ? [] : undefined;
  }
  const grouped = groups.map((group) => context.ownAttribute(group));
  const { keys } = definition;
  if (keys.length > 0 && keys.every((key) => grouped.includes(key))) return undefined;
  return groups.filter((group) => !computed.some(({ name }) => name === group));
}

function ownAttributes(context: QueryContext, reference: string): readonly Attribute[] | undefined {
  if (
    reference === '*' ||
    (reference.endsWith('.*') && context.isOwnTable(reference.slice(0, -2)))
  ) {
    return context.state.definition.attributes;
  }
  const attribute = context.ownAttribute(reference);
  return attribute && [attribute];
}
