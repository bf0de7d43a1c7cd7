import pluralize from 'pluralize';

export function singular(noun: string): string {
  return pluralize.singular(noun);
}

export function plural(noun: string): string {
  return pluralize.plural(noun);
}
