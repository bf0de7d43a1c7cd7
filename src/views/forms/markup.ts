import { NeuronError } from '../../support/errors/neuron-error.ts';
import { html, type SafeHtml } from '../../support/text/html.ts';
import { say } from '../../support/wording.ts';

/** `true` writes the name alone; `false`, null and undefined write nothing. */
export type Attributes = Readonly<Record<string, string | number | boolean | null | undefined>>;

/** Renders the application's template `helpers/<name>`, if it has one. */
export type OwnMarkup = (name: string, data: object) => SafeHtml | undefined;

/** One field, ready to be laid out. It is the data of `helpers/form_field.eta`. */
export interface FieldView {
  readonly id: string;
  readonly name: string;
  readonly widget: string;
  readonly label: string;
  readonly hint: string | undefined;
  readonly required: boolean;
  readonly errors: readonly string[];
  /** It holds several controls, and so needs a fieldset and a legend in place of a label. */
  readonly group: boolean;
  readonly control: SafeHtml;
}

export function attributes(values: Attributes): SafeHtml {
  const written = Object.entries(values).map(([name, value]) => {
    if (!/^[\w:.@-]+$/.test(name)) {
      throw new NeuronError('E_INVALID_FORM', `${JSON.stringify(name)} cannot name an attribute.`);
    }
    if (value === false || value === null || value === undefined) return '';
    return value === true ? html` ${name}` : html` ${name}="${value}"`;
  });
  return html`${written}`;
}

export function hiddenInput(name: string, value: string): SafeHtml {
  return html`<input type="hidden" name="${name}" value="${value}">`;
}

/** The ids of the hint and the messages of a field. */
export function describedBy({ id, hint, errors }: Pick<FieldView, 'id' | 'hint' | 'errors'>) {
  return (
    [hint && `${id}-hint`, errors.length > 0 && `${id}-error`].filter(Boolean).join(' ') || null
  );
}

export function fieldMarkup(field: FieldView): SafeHtml {
  const { id, label, control, errors, widget } = field;
  const classes = `field field-${widget}${errors.length > 0 ? ' field-invalid' : ''}`;
  const hint = field.hint && html`<p class="field-hint" id="${id}-hint">${field.hint}</p>`;
  const messages =
    errors.length > 0 ? html`<p class="field-error" id="${id}-error">${errors.join(' ')}</p>` : '';
  if (field.group) {
    const fieldset = attributes({ class: classes, id, 'aria-describedby': describedBy(field) });
    return html`<fieldset${fieldset}><legend>${label}</legend>${hint}${messages}\n${control}</fieldset>\n`;
  }
  const caption = html`<label for="${id}">${label}</label>`;
  const parts = widget === 'checkbox' ? [control, ' ', caption, hint] : [caption, hint, control];
  return html`<div class="${classes}">${parts}${messages}</div>\n`;
}

/** `errors` are those that stand beside no field. */
export function errorsMarkup(errors: readonly string[]): SafeHtml {
  const lines =
    errors.length > 0 ? errors : [say('forms.correct') ?? 'Please correct the marked fields.'];
  return html`<div class="form-errors" role="alert">${lines.map((line) => html`<p>${line}</p>`)}</div>\n`;
}
