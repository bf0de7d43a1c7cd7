import type { ViewCache } from '../cache/views/view-cache.ts';
import type { ViewsSettings } from '../config/sections/views.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import type { Problems } from '../support/errors/problems.ts';
import { didYouMean } from '../support/errors/suggest.ts';
import { andThen, type MaybePromise } from '../support/maybe-promise.ts';
import { jsonType } from './formats/json.ts';
import { xmlType } from './formats/xml.ts';
import { EnginePages, type HtmlEngine } from './html-engine.ts';
import { UserMarkdown } from './markdown/user-markdown.ts';
import { Pages } from './pages.ts';
import { type LazyShareOptions, SharedValues, type ShareOptions } from './shared-values.ts';
import { type Markup, toMarkup } from './templates/output.ts';
import type { RenderContext, RenderedView, StandaloneView, View, ViewType } from './view.ts';
import { ViewFolder } from './view-folder.ts';

export interface ViewsOptions {
  /** The absolute path of the views folder. */
  readonly path: string;
  readonly development: boolean;
  readonly cache: ViewCache;
  readonly settings: ViewsSettings;
}

const HTML = 'text/html; charset=utf-8';
const TEXT = 'text/plain; charset=utf-8';

/** Turns what an action describes into the body of a response. */
export class Views<C extends RenderContext = RenderContext> {
  readonly #folder: ViewFolder;
  readonly #cache: ViewCache;
  readonly #shared: SharedValues<C>;
  readonly #pages: Pages<C>;
  readonly #types = new Map<string, ViewType>([
    ['json', jsonType],
    ['xml', xmlType],
  ]);
  #ownHtml: EnginePages | undefined;

  constructor({ path, development, cache, settings }: ViewsOptions) {
    this.#folder = new ViewFolder(path, development);
    this.#cache = cache;
    this.#shared = new SharedValues(cache);
    this.#pages = new Pages(this.#folder, this.#shared, cache, {
      keepLineBreaks: settings.keep_line_breaks,
    });
    const markdown = markdownHelper(settings);
    const version = JSON.stringify({ ...settings, path: undefined });
    this.shareLazily('markdown', () => markdown, {
      stable: true,
      version,
      standalone: () => markdown,
    });
  }

  render(view: View, context: C): MaybePromise<RenderedView> {
    if (view.format === 'html') return this.#renderHtml(view, context);
    if (view.format === 'markdown') return labelled(HTML, this.#pages.markdown(view, context));
    const type = this.#types.get(view.format) ?? this.#refuseType(view.format);
    return labelled(type.contentType ?? TEXT, this.#renderType(type, view, context));
  }

  /** With Eta, even where the application has chosen another engine. */
  renderEta(view: View, context: C): MaybePromise<RenderedView> {
    return labelled(HTML, this.#pages.html(view, context));
  }

  async renderStandalone(view: StandaloneView): Promise<string> {
    const { format = 'html', page, data, defaults, layout = null } = view;
    const own = format === 'html' && page && !view.plainText ? this.#ownHtml : undefined;
    const ownPage = own?.pageOf({ folder: '', page, layout }, this.#shared.all, (value) =>
      value.readStandalone(),
    );
    if (own && ownPage) {
      const all = defaults ? { ...defaults, ...(data as object) } : (data ?? {});
      return textOf(await checkedBody(format, own.engine.render(all, ownPage)));
    }
    if (format === 'html' || format === 'markdown') return this.#pages.standalone(view);
    const type = this.#types.get(format) ?? this.#refuseType(format);
    return textOf(await bodyOf(type, { format, data, folder: '' }));
  }

  /**
   * Gives every template a value, as `it.<name>`.
   *
   * ```ts
   * app.views.share('siteName', 'Field Notes');
   * app.views.share('shout', (text: string) => text.toUpperCase(), { stable: true });
   * ```
   */
  share(name: string, value: unknown, options?: ShareOptions): void {
    this.#shared.add(name, value, options);
  }

  /** Gives every template a value that is computed when a render first reads it. */
  shareLazily(name: string, read: (context: C) => unknown, options?: LazyShareOptions): void {
    this.#shared.addLazy(name, read, options);
  }

  get folder(): ViewFolder {
    return this.#folder;
  }

  /** By name. An entry is another object once its name is shared again. */
  get shared(): ReadonlyMap<string, unknown> {
    return this.#shared.all;
  }

  /** Puts another engine in the place of Eta. */
  registerType<Data = object>(name: 'html', engine: HtmlEngine<Data>): void;
  /** Adds a format, or replaces `json` or `xml`. */
  registerType<Data>(name: string, type: ViewType<Data>): void;
  registerType(name: string, type: HtmlEngine<never>): void {
    if (name === 'markdown') {
      throw new NeuronError('E_VIEW_TYPE', `The view type "${name}" cannot be replaced.`);
    }
    if (typeof type?.render !== 'function') {
      throw new NeuronError('E_VIEW_TYPE', `The view type "${name}" needs a render(data) method.`);
    }
    if (name === 'html') this.#ownHtml = new EnginePages(type as HtmlEngine<unknown>, this.#folder);
    else this.#types.set(name, type as ViewType);
  }

  /** Whether the HTML engine finds its pages by itself, so that none can be checked. */
  get takesAnyPage(): boolean {
    return this.#ownHtml !== undefined && this.#ownHtml.engine.extension === undefined;
  }

  hasType(name: string): boolean {
    return this.typeNames().includes(name);
  }

  typeNames(): string[] {
    return ['html', 'markdown', ...this.#types.keys()];
  }

  /** Whether the views folder holds a page such as `http_codes/404`. */
  exists(template: string, format: 'html' | 'markdown' = 'html'): boolean {
    const name = template.replace(/^\//, '');
    if (format !== 'html') return this.#folder.find(`${name}.md`) !== undefined;
    return this.hasEta(name) || this.#ownHtml?.fileOf(name) !== undefined;
  }

  hasEta(name: string): boolean {
    return this.#folder.find(`${name}.eta`) !== undefined;
  }

  /** Compiles every template and reads every page's front matter. */
  async check(problems: Problems): Promise<void> {
    this.#pages.check(problems);
  }

  /** The view cache cannot see another engine's templates change, so it keeps none of its pages. */
  #renderHtml(view: View, context: C): MaybePromise<RenderedView> {
    const own = this.#ownHtml;
    const page = own?.pageOf(view, this.#shared.all, (value) => value.read(context));
    if (!own || !page) return this.renderEta(view, context);
    const { engine } = own;
    return labelled(
      engine.contentType ?? HTML,
      checkedBody('html', engine.render(view.data, page)),
    );
  }

  #renderType(type: ViewType, view: View, context: C): MaybePromise<string | Buffer> {
    if (!this.#cache.covers(view)) return bodyOf(type, view);
    return this.#cache.fetch(view, context, {
      name: view.format,
      version: [String(type.render)],
      render: () => bodyOf(type, view),
      digestOf: () => undefined,
    });
  }

  #refuseType(name: string): never {
    const hint = didYouMean(name, this.typeNames());
    throw new NeuronError('E_VIEW_TYPE', `There is no view type "${name}".${hint}`);
  }
}

function markdownHelper(settings: ViewsSettings): (text: unknown) => Markup {
  let markdown: UserMarkdown | undefined;
  return (text) => {
    markdown ??= new UserMarkdown(settings);
    return toMarkup(markdown.render(String(text ?? '')));
  };
}

function bodyOf(type: ViewType, { format, data }: View): MaybePromise<string | Buffer> {
  return checkedBody(format, type.render(data));
}

function textOf(body: string | Buffer): string {
  return typeof body === 'string' ? body : Buffer.from(body).toString();
}

function checkedBody(
  format: string,
  rendered: MaybePromise<string | Buffer>,
): MaybePromise<string | Buffer> {
  return andThen(rendered, (body) => {
    if (typeof body === 'string' || body instanceof Uint8Array) return body;
    throw new NeuronError(
      'E_VIEW_TYPE',
      `The view type "${format}" must give a string or a Buffer.`,
    );
  });
}

function labelled(
  contentType: string,
  body: MaybePromise<string | Buffer>,
): MaybePromise<RenderedView> {
  if (typeof body === 'string') return { contentType, body };
  return andThen(body, (ready) => ({ contentType, body: ready }));
}
