import type { DtoDescription } from '../../dto/description.ts';
import { type Method, type Route, routeLabel } from '../../routing/route.ts';
import type { UrlValues } from '../../routing/route-types.ts';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import { didYouMean } from '../../support/errors/suggest.ts';
import { html, SafeHtml } from '../../support/text/html.ts';
import { say } from '../../support/wording.ts';
import { type FieldOptions, FieldWriter, type FormContext } from './field-writer.ts';
import { type FormOptions, mistakeInField, mistakeInForm } from './form-options.ts';
import {
  type Attributes,
  attributes,
  errorsMarkup,
  type FieldView,
  hiddenInput,
  type OwnMarkup,
} from './markup.ts';
import { errorPaths, memberOf, membersOf, rowsOf, type Slot, TEXT_FIELD } from './slot.ts';
import { Messages, type Submission } from './submission.ts';
import { takesFiles } from './widgets.ts';

/** The route that a form is sent to, and what the present request knows about it. */
export interface FormTarget {
  readonly route: Route;
  readonly description: DtoDescription | undefined;
  readonly submission: Submission | undefined;
  readonly timezone: string;
  readonly ownMarkup: OwnMarkup;
  readonly offerOf: FormContext['offerOf'];
  pathOf(params: UrlValues | undefined): string;
  csrfToken(): string;
}

const PREFERRED_METHODS: readonly Method[] = ['POST', 'PUT', 'PATCH', 'DELETE'];

/** The form of one route. Printed, it is the whole form; its methods give the parts. */
export class Form extends SafeHtml {
  readonly #target: FormTarget;
  readonly #options: FormOptions;
  readonly #method: Method;
  readonly #top: Slot;
  readonly #messages: Messages;
  readonly #writer: FieldWriter;

  constructor(target: FormTarget, options: FormOptions) {
    super();
    const { route, description, timezone, ownMarkup, offerOf } = target;
    const params = options.params ?? {};
    const submission = isAbout(target.submission, route, params) ? target.submission : undefined;
    this.#target = target;
    this.#options = options;
    this.#refuse(mistakeInForm(options, description));
    this.#method = PREFERRED_METHODS.find((each) => route.methods.includes(each)) ?? 'GET';
    this.#messages = new Messages(submission?.errors);
    this.#top = {
      field: { type: 'object', required: true, shape: description },
      value: submission ? submission.input : options.values,
      typed: submission !== undefined,
      isQuery: this.#method === 'GET',
      sensitive: false,
      path: [],
      keys: [],
      label: '',
      spare: false,
      within: [],
    };
    const identity = [route.name, ...route.pattern.parameters.map((name) => params[name])];
    const id = String(options.attributes?.id ?? identity.join('-'));
    const [fields, except] = [options.fields ?? {}, options.except ?? []];
    const messages = this.#messages;
    this.#writer = new FieldWriter({ id, messages, timezone, fields, except, ownMarkup, offerOf });
  }

  /** The start tag, the hidden inputs, and the messages that belong to no field. */
  open(): SafeHtml {
    // Without a DTO, any message that names a field may yet get its place.
    if (!this.#target.description) return this.#open(this.#messages.paths.filter(Boolean));
    return this.#open(this.#slots().flatMap(errorPaths));
  }

  /** One field with its label, hint and messages. A path such as `address.city` reaches inside. */
  field(path: string, options?: FieldOptions): SafeHtml {
    this.#refuse(mistakeInField(options));
    return this.#writer.write(this.#slotAt(path), options);
  }

  /** The pieces of one field, for markup of your own. */
  parts(path: string, options?: FieldOptions): FieldView {
    this.#refuse(mistakeInField(options));
    return this.#writer.view(this.#slotAt(path), options);
  }

  submit(
    label = this.#options.submit ?? say('forms.submit') ?? 'Submit',
    extra: Attributes = {},
  ): SafeHtml {
    return html`<button${attributes({ type: 'submit', ...extra })}>${label}</button>`;
  }

  /** The messages of fields that were left out, and the end tag. */
  close(): SafeHtml {
    const rest = this.#messages.takeRest();
    return html`${rest.length > 0 ? this.#errors(rest) : ''}</form>`;
  }

  override valueOf(): string {
    const { route, description } = this.#target;
    if (route.request && !description) {
      throw this.#failure('its request is no DTO, so name each field with form.field().');
    }
    const fields = this.#slots().map((slot) => this.#writer.write(slot));
    return html`${this.#open([])}${fields}${this.submit()}\n${this.close()}`.valueOf();
  }

  override toString(): string {
    return this.valueOf();
  }

  #open(pathsToCome: readonly string[]): SafeHtml {
    const { route, csrfToken } = this.#target;
    const isWrite = this.#method !== 'GET';
    const url = this.#target.pathOf(this.#options.params);
    const [path, query] = url.split('?');
    const hasFiles =
      takesFiles(this.#top.field) ||
      Object.values(this.#options.fields ?? {}).some((each) => each?.widget === 'file');
    const tag = attributes({
      method: isWrite ? 'post' : 'get',
      action: isWrite ? url : path,
      enctype: isWrite && hasFiles && 'multipart/form-data',
      ...this.#options.attributes,
    });
    const needsToken = isWrite && route.filters.some(({ name }) => name === 'csrf');
    const start = [
      isWrite ? '' : this.#queryInputs(query),
      isWrite && this.#method !== 'POST' ? hiddenInput('_method', this.#method) : '',
      needsToken ? hiddenInput('csrf_token', csrfToken()) : '',
      this.#messages.any ? this.#errors(this.#messages.takeRest(pathsToCome)) : '',
    ];
    return html`<form${tag}>${start}\n`;
  }

  /** A browser replaces the query of a GET form's action with its fields. */
  #queryInputs(query: string | undefined): SafeHtml[] {
    const shown = this.#slots().map(({ keys }) => keys[0]);
    return [...new URLSearchParams(query)]
      .filter(([name]) => !shown.includes(name.replace(/\[.*/s, '')))
      .map(([name, value]) => hiddenInput(name, value));
  }

  #errors(errors: readonly string[]): SafeHtml {
    return this.#target.ownMarkup('form_errors', { errors }) ?? errorsMarkup(errors);
  }

  #slots(): Slot[] {
    const { only } = this.#options;
    const except = this.#options.except ?? [];
    if (only)
      return only.filter((path) => !except.includes(path)).map((path) => this.#slotAt(path));
    // The path gives these, and wins over the body.
    const left = [...this.#target.route.pattern.parameters, ...except];
    return membersOf(this.#top).filter(({ path, keys }) =>
      left.every((name) => name !== path[0] && name !== keys[0]),
    );
  }

  #slotAt(path: string): Slot {
    return path.split('.').reduce((parent, name) => {
      if (!this.#target.description) return memberOf(parent, name, TEXT_FIELD);
      const isList = parent.field.type === 'array';
      const slots = isList ? rowsOf(parent, Number(name) + 1 || 1) : membersOf(parent);
      const names = slots.map((slot) => slot.path.at(-1) ?? '');
      const slot = slots[names.indexOf(name)];
      if (slot) return slot;
      throw this.#failure(`there is no field "${path}".${didYouMean(name, names)}`);
    }, this.#top);
  }

  #refuse(mistake: string | undefined): void {
    if (mistake) throw this.#failure(mistake);
  }

  #failure(message: string): NeuronError {
    const form = `The form of ${routeLabel(this.#target.route)}`;
    return new NeuronError('E_INVALID_FORM', `${form}: ${message}`);
  }
}

/** A page may hold a form of one route for each of its rows, and only one of them was sent. */
function isAbout(submission: Submission | undefined, route: Route, params: UrlValues): boolean {
  if (submission?.route !== route) return false;
  const text = (value: unknown): string => [value].flat().join('/');
  return route.pattern.parameters.every((name) => text(params[name]) === submission.params[name]);
}
