import { Model } from '../../orm/model/instance.ts';
import { didYouMean } from '../../support/errors/suggest.ts';
import { FIELD_TYPES, isAttachment, type TypeName } from './field-types.ts';
import { cannotName, Name, parseWord } from './names.ts';
import { quoted, refuse } from './refuse.ts';

/** One argument such as `title:string:unique`. */
export interface Field {
  readonly name: Name;
  /** Of the model and the request: `authorId` for `author:references`. */
  readonly property: string;
  readonly type: TypeName;
  readonly optional: boolean;
  readonly unique: boolean;
  readonly index: boolean;
  /** The words of an enum. */
  readonly values?: readonly string[];
  /** The model that a reference names, as in `author:references:User`. */
  readonly target?: Name;
}

const MODIFIERS = ['optional', 'unique', 'index'];
const AUTOMATIC = ['id', 'createdAt', 'updatedAt'];
/** Members of DTOs, hooks of models, the fields of every form, and what makes a promise. */
const TAKEN = `with only except toJson csrfToken then beforeSave afterSave beforeDelete afterDelete`;

export function parseFields(specs: readonly string[]): Field[] {
  const fields = specs.map(parseField);
  const seen = new Set<string>();
  for (const { name, property } of fields) {
    for (const member of new Set([name.camel, property])) {
      if (seen.has(member)) refuse(`Two fields are named ${member}.`);
      seen.add(member);
    }
  }
  return fields;
}

function parseField(spec: string): Field {
  const [typed = '', type = 'string', ...rest] = spec.split(':');
  const word = parseWord(typed, 'a field');
  if (!isTypeName(type)) {
    const types = Object.keys(FIELD_TYPES);
    const hint = didYouMean(type, types) || ` The types are ${types.join(', ')}.`;
    refuse(`In ${quoted(spec)}, there is no type ${quoted(type)}.${hint}`);
  }
  const isReference = type === 'references';
  const name = isReference ? word.with((snake) => snake.replace(/_id$/, '')) : word;
  checkMember(name.camel, typed);

  const values = type === 'enum' ? parseValues(rest.shift(), spec) : undefined;
  const namesTarget = isReference && /^[A-Z]/.test(rest[0] ?? '');
  const target = namesTarget ? parseWord(rest.shift() ?? '', 'a model') : undefined;
  for (const modifier of rest.filter((each) => !MODIFIERS.includes(each))) {
    const hint = didYouMean(modifier, MODIFIERS) || ` The modifiers are ${MODIFIERS.join(', ')}.`;
    refuse(`In ${quoted(spec)}, there is no modifier ${quoted(modifier)}.${hint}`);
  }
  const [optional = false, unique = false, index = false] = MODIFIERS.map((m) => rest.includes(m));
  if (type === 'text' && (unique || index)) {
    refuse(`In ${quoted(spec)}, long text cannot have an index on every database. Use string.`);
  }
  if (isAttachment({ type }) && (unique || index)) {
    refuse(`In ${quoted(spec)}, a file cannot have an index.`);
  }
  if (unique && (type === 'boolean' || type === 'enum')) {
    refuse(`In ${quoted(spec)}, unique would allow only one row for each of a few values.`);
  }
  const property = isReference ? new Name(`${name.snake}_id`).camel : name.camel;
  return { name, property, type, optional, unique, index, values, target };
}

function isTypeName(type: string): type is TypeName {
  return Object.hasOwn(FIELD_TYPES, type);
}

function checkMember(member: string, typed: string): void {
  if (AUTOMATIC.includes(member)) cannotName(typed, 'a field', 'every model gets that column');
  if (member in Model.prototype || TAKEN.split(' ').includes(member)) {
    cannotName(typed, 'a field', 'models or requests use that name themselves');
  }
}

function parseValues(list: string | undefined, spec: string): string[] {
  const values = [...new Set((list ?? '').split(',').map((value) => value.trim()))];
  if (values.length < 2 || values.some((value) => value === '' || value.length > 255)) {
    refuse(`In ${quoted(spec)}, an enum needs two or more words: status:enum:draft,published.`);
  }
  return values;
}
