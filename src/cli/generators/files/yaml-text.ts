import { isPlainObject } from '../../../support/objects.ts';

const PLAIN = /^[a-z/][\w/@.-]*$/i;
const NOT_TEXT = /^(?:true|false|yes|no|on|off|y|n|null)$/i;

/** Lines of YAML as a person writes them: `levels` of nested blocks, and the rest on one line. */
export function yamlBlock(value: object, levels: number): string[] {
  if (Array.isArray(value)) {
    return value.flatMap((item) => {
      const [first, ...rest] = isPlainObject(item) ? yamlBlock(item, levels - 1) : [yamlFlow(item)];
      return [`- ${first}`, ...indented(rest, 2)];
    });
  }
  return entriesOf(value).flatMap(([key, item]) =>
    levels > 1 && isPlainObject(item)
      ? [`${yamlFlow(key)}:`, ...indented(yamlBlock(item, levels - 1), 2)]
      : `${yamlFlow(key)}: ${yamlFlow(item)}`,
  );
}

export function indented(lines: readonly string[], columns: number): string[] {
  return lines.map((line) => line && ' '.repeat(columns) + line);
}

function yamlFlow(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(yamlFlow).join(', ')}]`;
  if (isPlainObject(value)) return `{ ${yamlBlock(value, 1).join(', ')} }`;
  if (typeof value !== 'string' || (PLAIN.test(value) && !NOT_TEXT.test(value))) return `${value}`;
  return /^[ -&(-~]*$/.test(value) ? `'${value}'` : JSON.stringify(value);
}

function entriesOf(value: object): [string, unknown][] {
  return Object.entries(value).filter(([, item]) => item !== undefined);
}
