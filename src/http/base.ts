import type { RouteDeclarations } from '../routing/route-declaration.ts';
import type { RouteName, UrlArguments, UrlResult } from '../routing/route-types.ts';
import { findNamedHelper, type UrlHelper, WithNamedHelpers } from '../routing/url-helper.ts';
import { NotAcceptable, NotFound } from '../support/errors/http-error.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import { phrased } from '../support/wording.ts';
import type { RunningApplication } from './application-context.ts';
import { localPath } from './browser/own-site.ts';
import { FileResponse, redirect, ViewResponse } from './deferred-responses.ts';
import type { Exchange } from './exchange.ts';
import { mediaTypesOf, negotiate } from './negotiate.ts';
import type { HttpResponse } from './response.ts';

// Handed over here, not as an argument, so that a subclass's constructor need not pass it on.
let constructingFor: Exchange | undefined;

/** The exchange behind a controller, for the framework's own subclasses. */
export let exchangeOf: (controller: Base) => Exchange;

export function instantiate<T>(Class: new () => T, exchange: Exchange): T {
  constructingFor = exchange;
  try {
    return new Class();
  } finally {
    constructingFor = undefined;
  }
}

/**
 * The base of controllers. Each request gets an instance of its own.
 *
 * ```ts
 * export class HomeController extends Base {
 *   index() {
 *     return this.renderHtml(HttpResponseStatus.OK, { title: 'Welcome' });
 *   }
 * }
 * ```
 */
export class Base extends WithNamedHelpers {
  /** Routes in the shape of routes.yaml, where `controller` names an action of this class. */
  declare static routes?: RouteDeclarations;

  readonly app: RunningApplication;
  readonly #exchange: Exchange;

  static {
    exchangeOf = (controller) => controller.#exchange;
  }

  constructor() {
    super();
    if (!constructingFor) {
      const message = `${new.target.name} is created by the framework for each request. To test it, send a request with app.inject().`;
      throw new NeuronError('E_NO_REQUEST', message);
    }
    this.#exchange = constructingFor;
    this.app = constructingFor.runtime.app;
  }

  /** Renders `views/<controller>/<page>.eta` inside `views/layouts/<layout>.eta`. */
  renderHtml(
    status: number,
    data: object = {},
    page = 'index',
    layout: string | null = 'default',
  ): ViewResponse {
    return this.#view('html', status, data, page, layout);
  }

  /** Renders `views/<controller>/<page>.md` inside the layout. An unknown page is a 404. */
  renderMarkdown(
    status: number,
    data: object = {},
    page = 'index',
    layout: string | null = 'default',
  ): ViewResponse {
    // The name often comes from a URL, which must not reach the pages of other controllers.
    if (/^[\\/]/.test(page)) throw new NotFound();
    return this.#view('markdown', status, data, page, layout);
  }

  renderJson(status: number, data: unknown): ViewResponse {
    return this.#view('json', status, data);
  }

  renderXml(status: number, data: unknown): ViewResponse {
    return this.#view('xml', status, data);
  }

  /** Renders with a view type that the application registered. */
  renderAs(type: string, status: number, data: unknown): ViewResponse {
    return this.#view(type, status, data);
  }

  /** Redirects with 302 after a read and 303 after a write, unless a status is given. */
  redirect(to: string | URL, status?: number): HttpResponse {
    return redirect(to, status);
  }

  /** Redirects to an address that a visitor gave, such as `?return_to=`, if it is on this site. */
  redirectWithinSite(to: unknown, fallback = '/'): HttpResponse {
    return redirect(localPath(to, this.#exchange) ?? fallback);
  }

  /** Redirects to the page that the visitor came from, if it is on this site. */
  redirectBack(fallback = '/'): HttpResponse {
    return this.redirectWithinSite(this.#exchange.request.headers.referer, fallback);
  }

  /** Sends a file of `folder`, which lies under the base path. No `name` can leave the folder. */
  sendFile(folder: string, name: string): HttpResponse {
    if (name !== undefined) return new FileResponse(folder, name);
    const message = "sendFile() takes a folder and a name, as in sendFile('storage', 'a.pdf').";
    throw new NeuronError('E_INVALID_RESPONSE', message);
  }

  /**
   * Runs the answer that `Accept` prefers, or the first if any will do. Keys are `html`, `json`,
   * `xml`, `markdown`, `text`, `csv` or media types.
   *
   * ```ts
   * return this.respondTo({ html: () => this.renderHtml(200, { post }), json: () => post });
   * ```
   */
  respondTo(answers: Readonly<Record<string, () => unknown>>): unknown {
    const formats = Object.keys(answers);
    const offered = formats.flatMap(mediaTypesOf);
    // The page cache's key holds one choice of format, not two.
    if (this.#exchange.offered) this.#exchange.reads.notePersonal('Accept, a second time');
    this.#exchange.offered = offered;
    const chosen = negotiate(this.#exchange.raw.headers.accept, offered) ?? '';
    const format = formats.find((each) => mediaTypesOf(each).includes(chosen));
    if (format === undefined) throw notAcceptable(offered.join(', '));
    return answers[format]?.();
  }

  get urlHelper(): UrlHelper {
    return this.#exchange.urlHelper;
  }

  /** The path of a route; null for an unknown name. Throws when a parameter is missing. */
  urlFor<Name extends RouteName>(name: Name, ...values: UrlArguments<Name>): UrlResult {
    return this.urlHelper.routePath(name, ...values);
  }

  urlForAbsolute<Name extends RouteName>(name: Name, ...values: UrlArguments<Name>): UrlResult {
    return this.urlHelper.routeUrl(name, ...values);
  }

  routeExists(name: string): boolean {
    return this.urlHelper.routeExists(name);
  }

  [findNamedHelper](name: string): unknown {
    return #exchange in this ? this.urlHelper[findNamedHelper](name) : undefined;
  }

  #view(
    format: string,
    status: number,
    data: unknown,
    page?: string,
    layout?: string | null,
  ): ViewResponse {
    if (typeof status !== 'number') {
      const message = 'The status comes before the data, as in this.renderJson(200, data).';
      throw new NeuronError('E_INVALID_RESPONSE', message);
    }
    const { endpoint, viewFolder: folder = endpoint?.viewFolder ?? '' } = this.#exchange;
    return new ViewResponse(status, {
      format,
      data,
      folder,
      page,
      layout,
      controller: endpoint?.controller,
    });
  }
}

function notAcceptable(types: string): NotAcceptable {
  const error = new NotAcceptable(`This resource is available as ${types}.`);
  return phrased(error, 'errors.not_acceptable', { types });
}
