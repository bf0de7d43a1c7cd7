import type { RowReference } from '../../dto/description.ts';
import { html, type SafeHtml } from '../../support/text/html.ts';
import { humanize } from '../../support/text/naming.ts';
import { say, sayOwn } from '../../support/wording.ts';
import { blankNote } from './blank-note.ts';
import { controlText } from './control-text.ts';
import { type Choice, controlMarkup } from './controls.ts';
import {
  type Attributes,
  describedBy,
  type FieldView,
  fieldMarkup,
  hiddenInput,
  type OwnMarkup,
} from './markup.ts';
import {
  errorPaths,
  fieldName,
  inputName,
  isEmptyList,
  isRequired,
  isRowNumber,
  membersOf,
  optionPath,
  rowsOf,
  type Slot,
} from './slot.ts';
import type { Messages } from './submission.ts';
import { isUnanswered, widgetOf } from './widgets.ts';

export interface FieldOptions {
  readonly label?: string;
  readonly hint?: string;
  readonly widget?: string;
  /** Values, pairs of value and label, or labels by value. */
  readonly options?: Iterable<unknown> | Readonly<Record<string, unknown>>;
  /** How many blank rows follow the items of a list. */
  readonly spareRows?: number;
  readonly attributes?: Attributes;
}

export interface FormContext {
  readonly id: string;
  readonly messages: Messages;
  readonly timezone: string;
  /** By the path of the field, without the numbers of rows. */
  readonly fields: Readonly<Record<string, FieldOptions>>;
  /** Paths of the same kind, which the object around them leaves out. */
  readonly except: readonly string[];
  readonly ownMarkup: OwnMarkup;
  /** The rows that a field may name, as pairs of value and label. Undefined if there are too many. */
  offerOf(reference: RowReference): Iterable<unknown> | undefined;
}

const GROUPS = new Set(['object', 'list', 'radio', 'checkboxes']);
const CHOOSERS = new Set(['select', 'radio', 'checkboxes']);

/** Writes the fields of one form. */
export class FieldWriter {
  readonly #form: FormContext;
  #hasFocused = false;

  constructor(form: FormContext) {
    this.#form = form;
  }

  write(slot: Slot, options?: FieldOptions): SafeHtml {
    const view = this.view(slot, options);
    if (view.widget === 'hidden' || view.control.length === 0) return view.control;
    return this.#form.ownMarkup('form_field', view) ?? fieldMarkup(view);
  }

  view(given: Slot, own?: FieldOptions): FieldView {
    const { messages, timezone, except } = this.#form;
    const options = this.#withOffer(given, { ...this.#optionsFor(given), ...own });
    const slot = { ...given, label: options.label ?? given.label };
    const choices = this.#choicesOf(slot, options);
    const chosen = options.widget ?? slot.field.widget;
    const kind = widgetOf(slot, choices !== undefined, chosen);
    const widget = chosen === 'hidden' && kind !== 'file' ? chosen : kind;
    const { id: ownId, 'aria-describedby': alsoDescribedBy, ...rest } = options.attributes ?? {};
    const id = String(ownId || [this.#form.id, ...slot.path].join('-').replace(/\s/g, '_'));
    const hint = options.hint ?? hintOf(slot);
    const parts = partsOf(slot, kind, widget === 'hidden' ? 0 : options.spareRows)?.filter(
      (part) => kind === 'list' || !except.includes(optionPath(part)),
    );
    // The message of a field that cannot be seen is left for the form to show.
    const isUnseen = widget === 'hidden' || parts?.length === 0;
    const errors = isUnseen ? [] : messages.take(errorPaths(slot), parts === undefined);
    const { label } = slot;
    const about = { id, name: inputName(slot), widget, label, hint, errors };
    const view = { ...about, required: isRequired(slot), group: GROUPS.has(widget) };

    if (parts) {
      const shared = optionsOfParts(kind, chosen, options);
      // A list without rows would send nothing, which a guard takes for a missing list.
      const none =
        kind === 'list' && parts.length === 0 && isEmptyList(slot.value)
          ? hiddenInput(view.name, '[]')
          : '';
      const note = kind === 'list' && parts.length > 0 ? blankNote(slot, widget) : '';
      const written = parts.map((part) => this.write(part, shared));
      return { ...view, control: html`${none}${written}${note}` };
    }
    const autofocus = errors.length > 0 && !this.#hasFocused;
    this.#hasFocused ||= autofocus;
    const extra = {
      'aria-invalid': errors.length > 0 && 'true',
      'aria-describedby':
        [!isUnseen && describedBy(about), alsoDescribedBy].filter(Boolean).join(' ') || null,
      autofocus,
      ...rest,
    };
    const control = {
      slot,
      widget,
      id,
      choices: choices ?? [],
      isRefused: errors.length > 0,
      timezone,
      extra,
    };
    return { ...view, control: html`${controlMarkup(control)}${blankNote(slot, widget)}` };
  }

  #optionsFor(slot: Slot): FieldOptions | undefined {
    const key = optionPath(slot);
    const { fields } = this.#form;
    return !isRowNumber(slot.path.at(-1)) && Object.hasOwn(fields, key) ? fields[key] : undefined;
  }

  /** A field that refers to rows offers them, unless it is shown in a way that has no choices. */
  #withOffer({ field }: Slot, options: FieldOptions): FieldOptions {
    const { references, enum: listed } = field.items ?? field;
    const widget = options.widget ?? field.widget ?? 'select';
    if (!references || options.options || listed || !CHOOSERS.has(widget)) return options;
    const offer = this.#form.offerOf(references);
    return offer ? { ...options, options: offer } : { ...options, widget: 'text' };
  }

  #choicesOf(
    slot: Slot,
    { options, widget = slot.field.widget }: FieldOptions,
  ): Choice[] | undefined {
    const { field } = slot;
    const item = field.items ?? field;
    const isYesOrNo = widget
      ? item.type === 'boolean' && (widget === 'select' || widget === 'radio')
      : isUnanswered(slot);
    const given = options ?? (isYesOrNo ? yesAndNo() : item.enum);
    if (!given) return undefined;
    const entries = Symbol.iterator in given ? [...given] : Object.entries(given);
    return entries.map((entry) => {
      const [value, label] = Array.isArray(entry) ? entry : [entry];
      const text = controlText(value, item, this.#form.timezone);
      const said = label ?? say(`choices.${fieldName(slot)}.${text}`);
      return [text, String(said ?? (/^[a-z]+(?:_[a-z]+)*$/.test(text) ? humanize(text) : text))];
    });
  }
}

/** Only a field that declares a hint has one: its namesake in another form may need none. */
function hintOf(slot: Slot): string | undefined {
  const { description } = slot.field;
  return description && (sayOwn(description) ?? say(`hints.${fieldName(slot)}`) ?? description);
}

function yesAndNo(): Record<string, string> {
  return { true: say('forms.yes') ?? 'Yes', false: say('forms.no') ?? 'No' };
}

/** Rows take the attributes and the widget of their list. Members are only hidden with their object. */
function optionsOfParts(kind: string, chosen = 'list', { attributes }: FieldOptions): FieldOptions {
  if (kind !== 'list') return chosen === 'hidden' ? { widget: chosen } : {};
  const fitsOneRow = !GROUPS.has(chosen) && chosen !== 'select';
  return { attributes: { ...attributes, id: null }, widget: fitsOneRow ? chosen : undefined };
}

function partsOf(slot: Slot, widget: string, spareRows?: number): Slot[] | undefined {
  if (widget === 'list') return rowsOf(slot, spareRows);
  return widget === 'object' ? membersOf(slot) : undefined;
}
