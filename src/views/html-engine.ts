import { NeuronError } from '../support/errors/neuron-error.ts';
import type { MaybePromise } from '../support/maybe-promise.ts';
import type { SharedValue } from './shared-values.ts';
import type { View } from './view.ts';
import type { ViewFolder } from './view-folder.ts';
import { isMalformed, missingPage, pageName } from './view-names.ts';

/** What an engine is to render. */
export interface HtmlPage {
  /** Under the views folder, with no extension: `post/show`. */
  readonly name: string;
  /** Its absolute path, for an engine that has an `extension`. */
  readonly file: string | undefined;
  /** Null for none. */
  readonly layout: string | null;
  /** The absolute path of the layout, if it exists with the engine's extension. */
  readonly layoutFile: string | undefined;
  /** What Eta templates get besides their data. Each is worked out when it is read. */
  readonly shared: Readonly<Record<string, unknown>>;
}

/**
 * Renders HTML in place of Eta.
 *
 * ```ts
 * app.views.registerType('html', {
 *   extension: '.njk',
 *   render: (data, page) => nunjucks.render(`${page.name}.njk`, data),
 * });
 * ```
 */
export interface HtmlEngine<Data = object> {
  /** With one, the engine gets the pages that exist with it, and Eta keeps the rest. */
  readonly extension?: string;
  /** `text/html; charset=utf-8` by default. */
  readonly contentType?: string;
  render(data: Data, page: HtmlPage): MaybePromise<string | Buffer>;
}

/** An application's own engine, and the pages that it answers for. */
export class EnginePages {
  readonly engine: HtmlEngine<unknown>;
  readonly #folder: ViewFolder;

  constructor(engine: HtmlEngine<unknown>, folder: ViewFolder) {
    if (engine.extension !== undefined && !/^(?:\.\w+)+$/.test(engine.extension)) {
      const message = `The extension of an HTML engine starts with a dot, as in ".hbs".`;
      throw new NeuronError('E_VIEW_TYPE', message);
    }
    this.engine = engine;
    this.#folder = folder;
  }

  fileOf(name: string): string | undefined {
    const { extension } = this.engine;
    return extension === undefined ? undefined : this.#folder.find(name + extension);
  }

  /** Undefined for a page that is left to Eta. */
  pageOf<C>(
    view: Pick<View, 'folder' | 'page' | 'layout'>,
    values: ReadonlyMap<string, SharedValue<C>>,
    read: (value: SharedValue<C>) => unknown,
  ): HtmlPage | undefined {
    const { extension = '' } = this.engine;
    const written = pageName(view, extension);
    const name = written.slice(0, written.length - extension.length);
    const { layout = 'default' } = view;
    const file = this.fileOf(name);
    if (extension && !file && this.#folder.find(pageName(view, '.eta'))) return undefined;
    // A name may come from a URL, and the engine may hand it to the file system.
    if ((extension && !file) || isMalformed(name)) throw missingPage(this.#folder, written);
    const shared = {};
    for (const [key, value] of values) {
      Object.defineProperty(shared, key, { get: () => read(value), enumerable: true });
    }
    const layoutFile = layout === null ? undefined : this.fileOf(`layouts/${layout}`);
    return { name, file, layout, layoutFile, shared };
  }
}
