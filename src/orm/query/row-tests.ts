import { NeuronError } from '../../support/errors/neuron-error.ts';
import { ALWAYS, fragment } from '../sql/statement.ts';
import { asOneClause } from './clauses/filters.ts';
import { EXISTS } from './clauses/operands.ts';
import { blankState, type Computed, narrow, type QueryState } from './query-state.ts';

/** What changes which rows a query gives, though it is no condition on one row. */
const NO_CONDITIONS = {
  source: 'from()',
  joins: 'join()',
  groups: 'groupBy()',
  having: 'having()',
  limit: 'limit()',
  offset: 'offset()',
  trashed: 'withTrashed() or onlyTrashed()',
} as const;

/** Keeps only the conditions. To drop a join or a limit in silence would let more rows pass. */
export function onlyConditions(state: QueryState, { definition }: QueryState): QueryState {
  const blank = blankState(definition);
  if (state.definition.table !== definition.table) {
    refuse(`A test of ${definition.name} rows cannot be a query on ${state.definition.name}.`);
  }
  for (const [key, method] of Object.entries(NO_CONDITIONS)) {
    const [given, usual] = [state, blank].map((each) => Reflect.get(each, key));
    if (Array.isArray(given) ? given.length === 0 : given === usual) continue;
    refuse(`A test of ${definition.name} rows cannot use ${method}. Use where() or whereHas().`);
  }
  return narrow(blank, asOneClause(state));
}

/** Whether each row meets the conditions. Where SQL's answer is null, it does not. */
export function meets(conditions: QueryState): Computed['operand'] {
  const clause = asOneClause(conditions);
  return (context) => ({
    value: fragment`(case when ${clause(context) ?? ALWAYS} then true else false end)`,
    attribute: EXISTS,
    isComputed: true,
  });
}

function refuse(message: string): never {
  throw new NeuronError('E_INVALID_QUERY', message);
}
