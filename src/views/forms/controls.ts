import { acceptsNull } from '../../dto/description.ts';
import { keptAs } from '../../dto/uploads/kept-as.ts';
import type { UploadedFile } from '../../dto/uploads/uploaded-file.ts';
import { html, type SafeHtml } from '../../support/text/html.ts';
import { parseBoolean } from '../../support/text/scalars.ts';
import { constraintsOf } from './constraints.ts';
import { controlText } from './control-text.ts';
import { type Attributes, attributes, hiddenInput } from './markup.ts';
import { inputName, isRequired, listOf, type Slot, TEXT_FIELD } from './slot.ts';

export type Choice = readonly [value: string, label: string];

export interface Control {
  readonly slot: Slot;
  readonly widget: string;
  readonly id: string;
  readonly choices: readonly Choice[];
  /** It has a message of the guard. */
  readonly isRefused: boolean;
  readonly timezone: string;
  /** Those for assistive technology, and the template's own. */
  readonly extra: Attributes;
}

/** The element, or elements, in which a visitor enters one value. */
export function controlMarkup(control: Control): SafeHtml {
  const { slot, widget, id, timezone, extra } = control;
  if (widget === 'checkbox') return checkbox(control);
  if (widget === 'select') return select(control);
  if (widget === 'radio' || widget === 'checkboxes') return boxes(control);
  const name = inputName(slot) + (slot.field.type === 'array' ? '[]' : '');
  const text = widget === 'password' || widget === 'file' ? '' : textOf(slot.value, control);
  if (widget === 'hidden') {
    return html`<input${attributes({ type: widget, id, name, value: text, ...extra })}>`;
  }
  const constraints = constraintsOf(slot.field, widget, text, timezone);
  const common = { id, name, required: isRequired(slot), ...constraints };
  const kept = widget === 'file' ? keptFiles(slot, name) : [];
  if (kept.length > 0) {
    const input = attributes({ type: widget, ...common, required: false, ...extra });
    return html`${kept}<input${input}>`;
  }
  if (widget === 'textarea') {
    // A browser drops the first line break, which must not be the visitor's.
    return html`<textarea${attributes({ ...common, rows: 6, ...extra })}>${/^[\r\n]/.test(text) ? '\n' : ''}${text}</textarea>`;
  }
  // An instant that a clock's face cannot tell from another has an offset, which only text can hold.
  const type = widget === 'datetime-local' && text.endsWith('Z') ? 'text' : widget;
  return html`<input${attributes({ type, ...common, value: text || null, ...extra })}>`;
}

/** A ticked box for each upload that was kept when the form failed. */
function keptFiles({ value }: Slot, name: string): SafeHtml[] {
  return ([value].flat() as UploadedFile[]).flatMap((file) => {
    const token = keptAs.get(file);
    if (!token) return [];
    const box = attributes({ type: 'checkbox', name, value: token, checked: true });
    return html`<label class="choice"><input${box}> ${file.name}</label>\n`;
  });
}

function checkbox({ slot, id, extra }: Control): SafeHtml {
  const name = inputName(slot);
  const checked = parseBoolean(String(listOf(slot.value).at(-1))) === true;
  // To a browser, required means ticked; to the guard, false is an answer too.
  const required = isRequired(slot) && slot.field.enum?.every((each) => each === true);
  // Only at the top of a body does a missing boolean mean false.
  const unticked = slot.isQuery || slot.path.length > 1 ? hiddenInput(name, '0') : '';
  const box = attributes({ type: 'checkbox', id, name, value: 1, checked, required, ...extra });
  return html`${unticked}<input${box}>`;
}

function select(control: Control): SafeHtml {
  const { slot, id, extra } = control;
  const choices = choicesOf(control);
  const multiple = slot.field.type === 'array';
  const name = inputName(slot) + (multiple ? '[]' : '');
  const chosen = chosenOf(control);
  const required = isRequired(slot);
  // Without a blank, a browser would choose the first option for the visitor.
  const needsBlank = !multiple && !choices.some(([value]) => value === '');
  const hasAnswer = required && choices.some(([value]) => chosen.has(value));
  const options = [...(needsBlank && !hasAnswer ? [['', ''] as const] : []), ...choices].map(
    ([value, label]) =>
      html`<option${attributes({ value, selected: chosen.has(value) })}>${label}</option>`,
  );
  const element = attributes({ id, name, required, multiple, ...extra });
  return html`<select${element}>${options}</select>${emptyList(slot)}`;
}

function boxes(control: Control): SafeHtml {
  const { slot, widget, id, extra } = control;
  const choices = choicesOf(control);
  const isRadio = widget === 'radio';
  const chosen = chosenOf(control);
  const items = choices.map(([value, label], index) => {
    const box = attributes({
      type: isRadio ? 'radio' : 'checkbox',
      id: `${id}-${index}`,
      name: inputName(slot) + (isRadio ? '' : '[]'),
      value,
      checked: chosen.has(value),
      required: isRadio && isRequired(slot),
      ...extra,
      autofocus: index === 0 && extra.autofocus,
    });
    return html`<label class="choice"><input${box}> ${label}</label>\n`;
  });
  // With nothing sent, the guard would take an unanswered Yes or No for No.
  const unanswered = slot.field.type === 'boolean' ? hiddenInput(inputName(slot), '') : '';
  return html`${unanswered}${items}${emptyList(slot)}`;
}

/** A browser sends nothing for a list with nothing chosen, and an edit could then never clear it. */
function emptyList(slot: Slot): SafeHtml | '' {
  const { type, items, length } = slot.field;
  const canBeSaid = type === 'array' && items && !acceptsNull(items) && !length?.min;
  return canBeSaid ? hiddenInput(`${inputName(slot)}[]`, '') : '';
}

/** A value that is no longer offered stays a choice, or saving the form would clear it. */
function choicesOf(control: Control): readonly Choice[] {
  const { choices, isRefused } = control;
  const offered = new Set(choices.map(([value]) => value));
  const former = [...chosenOf(control)].filter((text) => !offered.has(text));
  return isRefused ? choices : [...choices, ...former.map((text): Choice => [text, text])];
}

function chosenOf(control: Control): Set<string> {
  const { value, field } = control.slot;
  const isList = field.type === 'array' || control.widget === 'checkboxes';
  const values = isList ? listOf(value) : [value];
  return new Set(values.map((each) => textOf(each, control)).filter(Boolean));
}

function textOf(value: unknown, { slot: { field, typed }, timezone }: Control): string {
  const item = field.type === 'array' ? (field.items ?? TEXT_FIELD) : field;
  if (!typed) return controlText(value, item, timezone);
  // Whatever else was sent under this name, such as a file, was not typed into this control.
  const last = Array.isArray(value) ? value.at(-1) : value;
  if (typeof last === 'object' || last === undefined) return '';
  return item.type === 'boolean' ? controlText(last, item, timezone) : String(last);
}
