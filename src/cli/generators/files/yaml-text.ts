import { fitsLine } from '../../../orm/migrations/source/layout.ts';
import { isPlainObject } from '../../../support/objects.ts';

const PLAIN = /^[a-z/][\w/@.-]*(?: [a-z\d]+)*$/i;
const NOT_TEXT = /^(?:true|false|yes|no|on|off|y|n|null)$/i;

/**
 * Lines of YAML as a person writes them, indented by `column`: `levels` of nested maps as blocks,
 * and what lies deeper on one line, where that fits.
 */
export function yamlBlock(value: object, levels: number, column = 0): string[] {
  const indent = ' '.repeat(column);
  if (Array.isArray(value)) {
    return value.flatMap((item) => {
      if (!isPlainObject(item)) return `${indent}- ${yamlFlow(item)}`;
      const [first = '', ...rest] = yamlBlock(item, levels - 1, column + 2);
      return [`${indent}- ${first.trimStart()}`, ...rest];
    });
  }
  return entriesOf(value).flatMap(([key, item]) => {
    const line = `${indent}${yamlFlow(key)}: ${yamlFlow(item)}`;
    if (typeof item !== 'object' || item === null || entriesOf(item).length === 0) return line;
    if (fitsLine(line) && (levels <= 1 || Array.isArray(item))) return line;
    return [`${indent}${yamlFlow(key)}:`, ...yamlBlock(item, levels - 1, column + 2)];
  });
}

function yamlFlow(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(yamlFlow).join(', ')}]`;
  if (isPlainObject(value)) {
    const entries = entriesOf(value).map(([key, item]) => `${yamlFlow(key)}: ${yamlFlow(item)}`);
    return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
  }
  if (typeof value !== 'string' || (PLAIN.test(value) && !NOT_TEXT.test(value))) return `${value}`;
  const readsBetterSingle = /["\\]/.test(value) && !/['\p{C}]/u.test(value);
  return readsBetterSingle ? `'${value}'` : JSON.stringify(value);
}

function entriesOf(value: object): [string, unknown][] {
  return Object.entries(value).filter(([, item]) => item !== undefined);
}
