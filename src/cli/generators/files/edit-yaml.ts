import { isDeepStrictEqual } from 'node:util';
import {
  type Document,
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  parseDocument,
  stringify,
} from 'yaml';
import { isPlainObject } from '../../../support/objects.ts';
import { yamlBlock } from './yaml-text.ts';

/** A list's length, as the last step of a path, appends to the list. */
export type YamlPath = readonly (string | number)[];

/**
 * Sets one value and leaves every other line as it is. Only where the text cannot be spliced, as
 * inside `{ … }`, is the file laid out anew, still with its comments and order.
 */
export function setInYaml(text: string, path: YamlPath, value: unknown): string {
  const document = parse(text);
  const spliced = splice(text.replace(/(?<=[^\n])$/, '\n'), document, path, value);
  for (let depth = 0; depth < path.length; depth++) {
    // `routes:` with nothing under it holds null, in which nothing can be set.
    if (isScalar(document.getIn(path.slice(0, depth), true))) {
      document.setIn(path.slice(0, depth), document.createNode({}));
    }
  }
  document.setIn(path, document.createNode(value));
  const outcome = parse(spliced);
  const isRight = outcome.errors.length === 0 && isDeepStrictEqual(outcome.toJS(), document.toJS());
  return isRight ? spliced : document.toString({ lineWidth: 0 });
}

export function readYaml(text: string): unknown {
  return parse(text).toJS();
}

function parse(text: string): Document {
  return parseDocument(text, { merge: true });
}

function splice(text: string, document: Document, path: YamlPath, value: unknown): string {
  const [step = ''] = path.slice(-1);
  const parentPath = path.slice(0, -1);
  const parent = document.getIn(parentPath, true);
  const addition = typeof step === 'number' ? [value] : { [step]: value };
  const textOf = (column: number): string => `${yamlBlock(addition, 3, column).join('\n')}\n`;

  if (!isCollection(parent)) {
    return parentPath.length > 0 ? splice(text, document, parentPath, addition) : text + textOf(0);
  }
  const last = isSeq(parent) && parent.flow && parent.items.at(-1);
  if (isNode(last) && typeof value === 'string') {
    const item = stringify(value).trimEnd();
    return `${text.slice(0, endOf(last))}, ${item}${text.slice(endOf(last))}`;
  }
  const column = startOf(parent) - lineStart(text, startOf(parent));
  const pair = isMap(parent) && parent.items.find(({ key }) => isScalar(key) && key.value === step);
  if (pair && isNode(pair.key) && isNode(pair.value)) {
    const start = lineStart(text, startOf(pair.key));
    const end = lineEnd(text, endOf(pair.value));
    const isEmpty = startOf(pair.value) === endOf(pair.value);
    // The line of an empty key may hold a comment.
    if (isEmpty) return text.slice(0, end) + textOf(column).replace(/.*\n/, '') + text.slice(end);
    return text.slice(0, start) + textOf(column) + text.slice(end);
  }
  const end = lineEnd(text, endOf(parent));
  const gap = isPlainObject(value) ? '\n' : '';
  return text.slice(0, end) + gap + textOf(column) + text.slice(end);
}

function startOf(node: Node): number {
  return node.range?.[0] ?? 0;
}

function endOf(node: Node): number {
  return node.range?.[1] ?? 0;
}

function lineStart(text: string, offset: number): number {
  return text.slice(0, offset).lastIndexOf('\n') + 1;
}

function lineEnd(text: string, offset: number): number {
  return text.indexOf('\n', offset - 1) + 1;
}
