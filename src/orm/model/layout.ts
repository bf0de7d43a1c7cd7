import type { Attribute } from './attribute.ts';
import type { Definition } from './definition.ts';
import { type AnyModel, FROM_ROW, put, stateOf } from './state.ts';

/** Some columns of a model in a fixed order, and the function that makes models of such rows. */
export interface Layout {
  readonly id: number;
  readonly attributes: readonly Attribute[];
  hydrate(row: readonly unknown[]): AnyModel;
}

const MAX_PARTIAL_LAYOUTS = 200;
const complete = new WeakMap<Definition, Layout>();
const partial = new WeakMap<Definition, Map<string, Layout>>();
let count = 0;

export function layoutOf(definition: Definition, chosen?: ReadonlySet<Attribute>): Layout {
  if (!chosen) {
    if (!complete.has(definition))
      complete.set(definition, compile(definition, definition.attributes));
    return complete.get(definition) as Layout;
  }
  const attributes = definition.attributes.filter((attribute) => chosen.has(attribute));
  const key = attributes.map(({ property }) => property).join();
  const layouts = partial.get(definition) ?? new Map<string, Layout>();
  const layout = layouts.get(key) ?? compile(definition, attributes);
  if (layouts.size >= MAX_PARTIAL_LAYOUTS) layouts.clear();
  partial.set(definition, layouts.set(key, layout));
  return layout;
}

/** Straight-line code for one model is several times faster than a loop that serves them all. */
function compile({ model }: Definition, attributes: readonly Attribute[]): Layout {
  const decoders = attributes.map(
    (_, index) => `const decode${index} = attributes[${index}].codec.decode;`,
  );
  const body = `'use strict';
    ${decoders.join('\n')}
    const layout = { id, attributes, hydrate(row) {
      const model = new Model(FROM_ROW);
      const state = stateOf(model);
      state.layout = layout;
      state.row = row;
      ${attributes.map(assignment).join('\n')}
      return model;
    } };
    return layout;`;
  const bindings = { id: count++, Model: model, attributes, FROM_ROW, stateOf, put };
  return new Function(...Object.keys(bindings), body)(...Object.values(bindings));
}

function assignment({ property, spec, codec }: Attribute, index: number): string {
  const cell = `row[${index}]`;
  const value = codec.decode ? `${cell} === null ? null : decode${index}(${cell})` : cell;
  return spec.primary || spec.hidden
    ? `put(model, attributes[${index}], ${value});`
    : `model[${JSON.stringify(property)}] = ${value};`;
}
