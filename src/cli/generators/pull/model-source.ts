import type { DialectName } from '../../../orm/columns/column.ts';
import {
  array,
  type Code,
  call,
  fitsLine,
  flat,
  lay,
  type Option,
  object,
  options,
} from '../../../orm/migrations/source/layout.ts';
import { text } from '../../../orm/migrations/source/literals.ts';
import { importsOf } from '../files/imports.ts';
import { columnsSource } from './column-source.ts';
import type { PulledModel, Reference } from './pulled-model.ts';
import { type PulledRelation, relationsOf } from './relations.ts';

export function modelSource(
  model: PulledModel,
  references: readonly Reference[],
  dialect: DialectName,
): string {
  const relations = relationsOf(model, references);
  const settings = optionsOf(model);
  const start = `export class ${model.name} extends model(`;
  const table = text(model.table.name);
  const isCompact = settings.length === 0 && fitsLine(`${start}${table}, {`);
  const { lines, helpers } = columnsSource(model, references, dialect, isCompact ? '  ' : '    ');
  const declaration = isCompact
    ? [`${start}${table}, {`, ...lines]
    : [
        start,
        `  ${table},`,
        '  {',
        ...lines,
        '  },',
        ...settings.flatMap((each) => lay(each, '  ', '', ',')),
      ];
  const end = isCompact ? '})' : ')';
  const members =
    relations.length === 0
      ? [`${end} {}`]
      : [`${end} {`, '  static relations = {', ...relations.flatMap(relationLines), '  };', '}'];
  const used = [...new Set(['model', ...helpers, ...relations.map(({ kind }) => kind)])].sort();
  const others = relations.flatMap(({ target, pivot }) => (pivot ? [target, pivot] : [target]));
  return [
    ...lay({ open: 'import { ', items: used, close: ' }' }, '', '', " from 'neuron-mvc';"),
    ...importsOf(model.file, others).map(
      ({ names, from }) => `import { ${names} } from ${text(from)};`,
    ),
    '',
    ...declaration,
    ...members,
    '',
  ].join('\n');
}

/** The third argument of `model()`, if it needs one. Of the wider indexes, it tells of the unique ones. */
function optionsOf({ table, properties }: PulledModel): Code[] {
  const indexes = table.indexes
    .filter(
      ({ unique, isOpaque, where, columns }) => unique && !isOpaque && !where && columns.length > 1,
    )
    .filter(({ columns }) => columns.join() !== table.primaryKey.join() && !table.isView)
    .map(({ columns }): Code => {
      const names = array(columns.map((name) => text(properties.get(name) ?? name)));
      return object([
        ['columns', flat(names)],
        ['unique', 'true'],
      ]);
    });
  const flags: Option[] = table.primaryKey.length === 0 ? [['primaryKey', 'false']] : [];
  if (table.isView) flags.push(['unmanaged', 'true']);
  if (indexes.length === 0) return options(flags);
  // The formatter gives each of several objects in a list a line of its own.
  const list = { open: 'indexes: [', items: indexes, close: ']', isBroken: indexes.length > 1 };
  return [
    {
      open: '{ ',
      items: [list, ...flags.map((flag) => flag.join(': '))],
      close: ' }',
      isBroken: list.isBroken,
    },
  ];
}

function relationLines({ name, kind, target, options: given }: PulledRelation): string[] {
  return lay(call(kind, `() => ${target.name}`, ...options(given)), '    ', `${name}: `, ',');
}
