import { isMemberOfModels } from '../../../orm/model/model.ts';
import { plural, singular } from '../../../support/text/inflection.ts';
import { camelCase, kebabCase, pascalCase, snakeCase } from '../../../support/text/naming.ts';
import { changeLastWord } from '../model.ts';
import { isReservedClassName } from '../names.ts';

/** The first choice that is free, or else the last with a number. */
export function firstFree(choices: readonly string[], isTaken: (name: string) => boolean): string {
  let name = choices.find((choice) => !isTaken(choice));
  for (let number = 2; name === undefined || isTaken(name); number++)
    name = `${choices.at(-1)}${number}`;
  return name;
}

/** `taken` holds the names of the files, which differ by more than case. */
export function classNameOf(table: string, taken: ReadonlySet<string>): string {
  const usable = (snake: string): string => {
    const name = pascalCase(snake);
    if (!/^\p{L}/u.test(name)) return `Table${name}`;
    return isReservedClassName(name) ? `${name}Record` : name;
  };
  const snake = snakeCase(table);
  const choices = [changeLastWord(snake, singular), snake].map(usable);
  return firstFree(choices, (name) => taken.has(kebabCase(name)));
}

/** The properties of a model, by the names of their columns. */
export function propertiesOf(columns: readonly string[]): Map<string, string> {
  const properties = new Map<string, string>();
  for (const column of columns) {
    const camel = camelCase(column);
    const name = /^\p{L}/u.test(camel) ? camel : `column${camel}`;
    // A model finds a column by either of its names.
    const isTaken = (each: string) =>
      [...properties.values()].includes(each) || (each !== column && columns.includes(each));
    properties.set(column, firstFree([isReservedMember(name) ? `${name}Value` : name], isTaken));
  }
  return properties;
}

/** A model with a `then` would be taken for a promise. */
export function isReservedMember(name: string): boolean {
  return isMemberOfModels(name) || name === 'then' || name === 'pivot';
}

export function pluralName(name: string): string {
  return camelCase(changeLastWord(snakeCase(name), plural));
}
