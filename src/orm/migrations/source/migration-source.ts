import { hasUsualKeyName, hasUsualName } from '../../schema/names.ts';
import type { IndexDescription } from '../../schema/table.ts';
import type { Change, Restoration, Step } from '../change.ts';
import { columnLines, targetOf } from './column-source.ts';
import { array, type Code, call, fitsLine, lay, type Option, options } from './layout.ts';
import { condition, template, text } from './literals.ts';

export const EMPTY_MIGRATION = `import type { Schema } from 'neuron-mvc/orm';

export async function up(_schema: Schema): Promise<void> {
  // For example: await schema.renameTable('posts', 'articles');
}

export async function down(_schema: Schema): Promise<void> {
  // Undo what up does.
}
`;

export function migrationSource(steps: readonly Step[]): string {
  const up = steps.map((step) => step.up);
  const down = steps.toReversed().flatMap((step) => step.down);
  const usesColumns = [...up, ...down].some((change) => 'part' in change);
  const imports = usesColumns ? '{ column, type Schema }' : 'type { Schema }';
  return `import ${imports} from 'neuron-mvc/orm';

export async function up(schema: Schema): Promise<void> {
${body(up)}
}

export async function down(schema: Schema): Promise<void> {
${body(down)}
}
`;
}

/** A statement of several lines stands apart from its neighbours. */
export function body(changes: readonly (Change | Restoration)[]): string {
  const statements = changes.map((each) =>
    each.kind === 'restore' ? restoration(each) : statement(each),
  );
  const lines = statements.flatMap((own, place) => {
    const isApart = place > 0 && (own.length > 1 || statements[place - 1]?.length !== 1);
    return isApart ? ['', ...own] : own;
  });
  return lines.join('\n');
}

function restoration({ dialect, table, definitions, statements }: Restoration): string[] {
  const rebuilding =
    definitions && call('await schema.rebuildTable', text(table), array(definitions.map(text)));
  return [
    `  if (schema.dialect === ${text(dialect)}) {`,
    ...(rebuilding ? lay(rebuilding, '    ', '', ';') : []),
    ...statements.map((sql) => `    await schema.raw${template(sql)};`),
    '  }',
  ];
}

function statement(change: Change): string[] {
  const method = `await schema.${change.kind}`;
  if (!('part' in change))
    return lay(call(method, text(change.table), ...argumentsOf(change)), '  ', '', ';');
  const table = text(change.part.name);
  const head = `  ${method}(${table}, {`;
  if (fitsLine(head)) return [head, ...columnLines(change.part, '    '), '  });'];
  return [
    `  ${method}(`,
    `    ${table},`,
    '    {',
    ...columnLines(change.part, '      '),
    '    },',
    '  );',
  ];
}

function argumentsOf(change: Exclude<Change, { part: unknown }>): Code[] {
  switch (change.kind) {
    case 'dropTable':
      return [];
    case 'renameTable':
      return [text(change.to)];
    case 'dropColumn':
      return [text(change.column)];
    case 'dropForeignKey':
      return [
        text(change.column),
        ...options(change.name === undefined ? [] : [['name', text(change.name)]]),
      ];
    case 'renameColumn':
      return [text(change.column), text(change.to)];
    case 'addForeignKey': {
      const { table, key } = change;
      const further: Option[] = hasUsualKeyName(table, key) ? [] : [['name', text(key.name)]];
      if (key.clauses) further.push(['clauses', text(key.clauses)]);
      return [text(key.column), ...targetOf(key, further)];
    }
    case 'addIndex':
    case 'dropIndex':
      return indexArguments(change.table, change.index);
  }
}

function indexArguments(table: string, index: IndexDescription): Code[] {
  const given: Option[] = index.unique ? [['unique', 'true']] : [];
  if (!hasUsualName(table, index)) given.push(['name', text(index.name)]);
  if (index.where) given.push(['where', condition(index.where)]);
  return [array(index.columns.map(text)), ...options(given)];
}
