import { humanize } from '../../../support/text/naming.ts';
import type { Words } from '../words.ts';
import type { Scaffold, ShownField } from './describe.ts';
import { showValue } from './show-value.ts';

type Text = Parameters<Words['text']>;

/** What the templates of a scaffold write their texts with. */
export function textsOf({ name, one }: Scaffold, words: Words) {
  const own = (key: string, english: string): Text => [
    `${name.routeStem}.${key}`,
    english,
    { like: `scaffold.${key}` },
  ];
  const numbered: Text = [
    `${name.routeStem}.numbered`,
    `${name.title} {id}`,
    { values: { id: `${one}.id` } },
  ];
  return {
    words,
    own,
    numbered,
    heading: (field: ShownField) => words.text(...labelOf(field)),
    showValue: (row: string, field: ShownField) => showValue(row, field, words),
  };
}

/** The labels and choices that its form and its guard look up. */
export function offerFieldTexts({ inputs }: Scaffold, words: Words): void {
  for (const field of inputs) {
    words.offer(...labelOf(field));
    for (const value of field.values ?? []) {
      words.offer(`neuron.choices.${field.property}.${value}`, humanize(value) || value);
    }
  }
}

function labelOf({ property, name }: ShownField): Text {
  return [`neuron.labels.${property}`, name.title];
}
