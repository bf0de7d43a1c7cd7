import { column } from '../../orm/columns/builders.ts';
import type { Column } from '../../orm/columns/column.ts';
import { array, type Code, call, fitsLine, flat, lay } from '../../orm/migrations/source/layout.ts';
import { text } from '../../orm/migrations/source/literals.ts';
import { FIELD_TYPES, isAttachment } from './field-types.ts';
import { type LinkedField, storedType } from './references.ts';

/** One call of a column's declaration: as it is written, and with what it is made. */
interface Call {
  readonly method: string;
  readonly source?: readonly Code[];
  readonly values?: readonly unknown[];
}

export interface OwnModel {
  readonly name: string;
  Class(): unknown;
}

/** The lines that declare a field in its model. */
export function columnSource(field: LinkedField, own: OwnModel, indent = '  '): string[] {
  if (isAttachment(field))
    return [`${field.property}: attachment()${field.optional ? '.nullable()' : ''},`];
  const calls = callsOf(field, own).map(({ method, source = [] }) => call(`.${method}`, ...source));
  const line = `${field.property}: column${calls.map(flat).join('')},`;
  // The formatter breaks a chain of three calls that holds a function, however short.
  if (fitsLine(indent + line) && !(calls.length > 2 && field.parent)) return [line];
  const last = calls.at(-1);
  const lines = calls.flatMap((each) => lay(each, '  ', '', each === last ? ',' : ''));
  return [`${field.property}: column`, ...lines];
}

/** The column that those lines make, so that the migration cannot differ from the model. */
export function liveColumn(field: LinkedField, own: OwnModel): Column<unknown> {
  let made: object = column;
  for (const { method, values = [] } of callsOf(field, own)) {
    made = Reflect.apply(Reflect.get(made, method), made, values);
  }
  return made as Column<unknown>;
}

function callsOf(field: LinkedField, own: OwnModel): Call[] {
  const { type, values, optional, unique, index, parent } = field;
  const method = FIELD_TYPES[storedType(field)].column;
  const calls: Call[] = [
    values ? { method, source: [array(values.map(text))], values: [values] } : { method },
  ];
  if (type === 'boolean') calls.push({ method: 'default', source: ['false'], values: [false] });
  else if (optional) calls.push({ method: 'nullable' });
  if (unique) calls.push({ method: 'unique' });
  else if (index && !parent) calls.push({ method: 'index' });
  if (parent) {
    const { name, Class } =
      parent === 'self' ? own : { name: parent.name, Class: () => parent.definition.model };
    calls.push({
      method: 'references',
      source: [`() => ${name}`, ...(optional ? ["{ onDelete: 'set null' }"] : [])],
      values: [Class, optional ? { onDelete: 'set null' } : {}],
    });
  }
  return calls;
}
