import type { Sources } from '../cache/views/renderer.ts';
import type { ViewCache } from '../cache/views/view-cache.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import type { Problems } from '../support/errors/problems.ts';
import type { MaybePromise } from '../support/maybe-promise.ts';
import { MarkdownPage } from './markdown/markdown-page.ts';
import type { SharedValues } from './shared-values.ts';
import { digestOfSource, type PageKit, PageRender } from './templates/page-render.ts';
import { compileTemplate } from './templates/template.ts';
import type { CompileOptions } from './templates/template-code.ts';
import type { RenderContext, StandaloneView, View } from './view.ts';
import { type ViewFile, ViewFiles } from './view-files.ts';
import type { ViewFolder } from './view-folder.ts';
import { missingPage, pageName } from './view-names.ts';

/** The two formats that come from files: Eta templates and Markdown, each inside a layout. */
export class Pages<C extends RenderContext> {
  readonly #kit: PageKit<C>;
  readonly #textKit: PageKit<C>;
  readonly #documents: ViewFiles<MarkdownPage>;
  readonly #cache: ViewCache;
  readonly #options: CompileOptions;

  constructor(
    folder: ViewFolder,
    shared: SharedValues<C>,
    cache: ViewCache,
    options: CompileOptions,
  ) {
    const kitFor = (compiling: CompileOptions): PageKit<C> => ({
      folder,
      shared,
      templates: new ViewFiles(folder, (source, file) => compileTemplate(source, file, compiling)),
    });
    this.#kit = kitFor(options);
    this.#textKit = kitFor({ keepLineBreaks: true, unescaped: true });
    this.#options = options;
    this.#documents = new ViewFiles(folder, (source, file) => new MarkdownPage(source, file));
    this.#cache = cache;
  }

  html(view: View, context: C): MaybePromise<string | Buffer> {
    const page = this.#open(this.#kit.templates, pageName(view, '.eta'));
    return this.#render(view, page, context, (render, layout) =>
      render.run(page, render.locals(view.data), layout),
    );
  }

  markdown(view: View, context: C): MaybePromise<string | Buffer> {
    const page = this.#open(this.#documents, pageName(view, '.md'));
    return this.#render(view, page, context, (render, layout) => {
      const content = page.content.html(this.#cache.covers(view));
      return render.wrap(content, render.locals(page.content.data(), view.data), layout);
    });
  }

  /** A page of either format, with no request and no cache. */
  standalone({ page, format, data, defaults, layout, plainText }: StandaloneView): string {
    if (typeof page !== 'string') {
      throw new NeuronError('E_VIEW_DATA', "Name the page to render, as in { page: 'post/show' }.");
    }
    checkLayout(layout ?? null);
    const kit = plainText ? this.#textKit : this.#kit;
    const render = new PageRender(kit, undefined);
    const open = <T>(files: ViewFiles<T>, extension: string): ViewFile<T> =>
      this.#open(files, pageName({ folder: '', page }, extension));
    if (format !== 'markdown') {
      return render.run(open(kit.templates, '.eta'), render.locals(defaults, data), layout);
    }
    const { content } = open(this.#documents, '.md');
    const it = render.locals({ ...defaults, ...(content.data() as object) }, data);
    return render.wrap(content.html(false), it, layout ?? null);
  }

  check(problems: Problems): void {
    for (const name of this.#kit.folder.walk()) {
      if (name.endsWith('.eta')) problems.attempt(() => this.#kit.templates.get(name));
      if (name.endsWith('.md')) problems.attempt(() => this.#documents.get(name));
    }
  }

  #open<T>(files: ViewFiles<T>, name: string): ViewFile<T> {
    const page = files.get(name);
    if (page) return page;
    throw missingPage(this.#kit.folder, name);
  }

  #render(
    view: View,
    page: ViewFile<unknown>,
    context: C,
    write: (render: PageRender<C>, layout: string | null) => string,
  ): MaybePromise<string | Buffer> {
    const { layout = 'default' } = view;
    checkLayout(layout);
    const kit = this.#kit;
    const render = (sources?: Sources): string =>
      write(new PageRender(kit, context, sources), layout);
    if (!this.#cache.covers(view)) return render();
    return this.#cache.fetch(view, context, {
      name: page.name,
      version: [page.digest, layout, kit.shared.namesDigest, JSON.stringify(this.#options)],
      render,
      digestOf: (source) => digestOfSource(kit, source),
    });
  }
}

function checkLayout(layout: unknown): void {
  if (layout === null || typeof layout === 'string') return;
  throw new NeuronError('E_VIEW_DATA', 'The layout must be a name, or null for none.');
}
