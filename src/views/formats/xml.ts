import { types } from 'node:util';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import { replaceInSlices } from '../../support/text/replace-in-slices.ts';
import type { ViewType } from '../view.ts';
import { isPlainXmlName, type XmlAttributes, XmlElement } from './xml-element.ts';

export const xmlType = {
  contentType: 'application/xml; charset=utf-8',
  render: (data: unknown): string => new XmlWriter().write(data),
} satisfies ViewType;

type Step = () => void;

/** Works through a stack of steps instead of recursing, so that no depth overflows the real one. */
class XmlWriter {
  #out = '<?xml version="1.0" encoding="UTF-8"?>\n';
  readonly #steps: Step[] = [];
  readonly #open = new Set<unknown>();

  write(data: unknown): string {
    this.#member('response', data, 'item');
    for (let step = this.#steps.pop(); step; step = this.#steps.pop()) step();
    return `${this.#out}\n`;
  }

  /** A value under a key or in a list. As an item, an element needs no wrapper. */
  #member(key: string, source: unknown, role: 'item' | 'field'): void {
    const value = simplify(source);
    if (value instanceof XmlElement && role === 'item') this.#content(value, source);
    else if (value !== undefined || role === 'item') this.#wrap(key, value, source);
  }

  #wrap(key: string, value: unknown, source: unknown): void {
    const name = isPlainXmlName(key) ? key : 'entry';
    const start = name === key ? name : `entry key="${escapeAttribute(key)}"`;
    if (value === undefined || value === null) {
      this.#out += `<${start} nil="true"/>`;
      return;
    }
    this.#out += `<${start}>`;
    this.#writeLater(`</${name}>`);
    this.#content(value, source);
  }

  /** A child of `xml()`: a list is spread, and `false` lets `draft && xml(...)` leave it out. */
  #child(source: unknown): void {
    const value = simplify(source);
    if (value === undefined || value === null || value === false) return;
    if (Array.isArray(value)) this.#each(source, value, (child) => this.#child(child));
    else this.#content(value, source);
  }

  #content(value: NonNullable<unknown>, source: unknown): void {
    if (typeof value !== 'object') {
      this.#out += escapeText(String(value));
    } else if (value instanceof XmlElement) {
      const isEmpty = value.children.length === 0;
      this.#out += `<${value.name}${attributesOf(value.attributes)}${isEmpty ? '/>' : '>'}`;
      if (!isEmpty) this.#writeLater(`</${value.name}>`);
      this.#each(source, value.children, (child) => this.#child(child));
    } else if (Array.isArray(value)) {
      this.#each(source, value, (item) => this.#member('item', item, 'item'));
    } else {
      const fields = value instanceof Map ? [...value] : Object.entries(value);
      this.#each(source, fields, ([key, field]) => this.#member(textOfKey(key), field, 'field'));
    }
  }

  #each<T>(owner: unknown, parts: readonly T[], write: (part: T) => void): void {
    if (this.#open.has(owner)) {
      throw new NeuronError('E_VIEW_DATA', 'The data contains itself, so it has no form as XML.');
    }
    this.#open.add(owner);
    let index = 0;
    const next = (): void => {
      if (index >= parts.length) return void this.#open.delete(owner);
      this.#steps.push(next);
      write(parts[index++] as T);
    };
    this.#steps.push(next);
  }

  #writeLater(text: string): void {
    this.#steps.push(() => {
      this.#out += text;
    });
  }
}

/** Follows JSON, so that a model shows the same fields in both formats. */
function simplify(value: unknown): unknown {
  if (typeof value === 'function' || typeof value === 'symbol') return undefined;
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
  if (value instanceof Promise) {
    throw new NeuronError('E_VIEW_DATA', 'The data holds a promise. Await it first.');
  }
  if (value instanceof Set) return [...value];
  if (types.isBoxedPrimitive(value)) return value.valueOf();
  return 'toJSON' in value && typeof value.toJSON === 'function' ? value.toJSON() : value;
}

/** The key of a Map can be anything, even an object that has no `toString`. */
function textOfKey(key: unknown): string {
  const value = simplify(key);
  return typeof value === 'object' && value !== null ? 'object' : String(value);
}

function attributesOf(attributes: XmlAttributes): string {
  let text = '';
  for (const [name, source] of Object.entries(attributes)) {
    const value = simplify(source);
    if (value !== undefined && value !== null) text += ` ${name}="${escapeAttribute(`${value}`)}"`;
  }
  return text;
}

/** A parser would turn a bare CR into LF, and in an attribute any white space into a space. */
const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};
const FORBIDDEN = '[^\\t\\n\\r -\\ud7ff\\ue000-\\ufffd\\u{10000}-\\u{10ffff}]';
const IN_TEXT = new RegExp(`[&<>\\r]|${FORBIDDEN}`, 'gu');
const IN_ATTRIBUTE = new RegExp(`[&<>"\\t\\n\\r]|${FORBIDDEN}`, 'gu');

/** XML 1.0 has no way to write a control character, so it becomes the replacement character. */
const substitute = (character: string): string => ENTITIES[character] ?? '\ufffd';
const escapeText = (text: string): string => replaceInSlices(text, IN_TEXT, substitute);
const escapeAttribute = (text: string): string => replaceInSlices(text, IN_ATTRIBUTE, substitute);
