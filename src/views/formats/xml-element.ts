import { NeuronError } from '../../support/errors/neuron-error.ts';

export type XmlAttributes = Readonly<
  Record<string, string | number | bigint | boolean | Date | URL | null | undefined>
>;

/** Names that parsers of every edition of XML accept. */
const NAME = '[A-Za-z_À-ÖØ-öø-ÿ][\\w.À-ÖØ-öø-ÿ-]*';
const PLAIN_NAME = new RegExp(`^${NAME}$`);
const PREFIXED_NAME = new RegExp(`^(?:${NAME}:)?${NAME}$`);

/** Data cannot declare a namespace, so its keys may not use a prefix. */
export function isPlainXmlName(name: string): boolean {
  return PLAIN_NAME.test(name);
}

/** What `xml()` gives. A class, so that no parsed input can pass for one. */
export class XmlElement {
  readonly name: string;
  readonly attributes: XmlAttributes;
  readonly children: readonly unknown[];

  constructor(name: string, attributes: XmlAttributes, children: readonly unknown[]) {
    const invalid = [name, ...Object.keys(attributes)].find((each) => !PREFIXED_NAME.test(each));
    if (invalid !== undefined) {
      throw new NeuronError('E_VIEW_DATA', `${JSON.stringify(invalid)} is not an XML name.`);
    }
    this.name = name;
    this.attributes = { ...attributes };
    this.children = children;
  }

  [Symbol.for('neuron.cacheKey')](): unknown {
    return [this.name, this.attributes, this.children];
  }
}

/**
 * An element for `renderXml`, where a document needs its own root, attributes or repeated
 * elements. A child is text, an element, a list of children, or an object of named children.
 *
 * ```ts
 * xml('rss', { version: '2.0' },
 *   xml('channel', {}, { title: 'News' }, posts.map(({ title }) => xml('item', {}, { title }))),
 * );
 * ```
 */
export function xml(
  name: string,
  attributes: XmlAttributes = {},
  ...children: unknown[]
): XmlElement {
  return new XmlElement(name, attributes, children);
}
