import type { Exchange } from '../../http/exchange.ts';
import type { Request } from '../../http/request.ts';
import type { StandaloneView } from '../../views/view.ts';
import type { Views } from '../../views/views.ts';

/** What an application may add to its views, and ask of them. */
export interface ViewSetup extends Pick<Views, 'share' | 'registerType' | 'exists'> {
  /**
   * Gives every template a value that is computed from the request, when a template reads it.
   *
   * ```ts
   * app.views.sharePerRequest('currentPath', (request) => request.path);
   * ```
   */
  sharePerRequest(name: string, read: (request: Request) => unknown): void;
  /**
   * Renders a view to a string, with no request.
   *
   * ```ts
   * const html = await app.views.render({ page: 'invoice/show', data: { invoice }, layout: 'print' });
   * ```
   */
  render(view: StandaloneView): Promise<string>;
}

export function setUpViews(views: Views<Exchange>): ViewSetup {
  return {
    share: views.share.bind(views),
    registerType: views.registerType.bind(views),
    exists: views.exists.bind(views),
    render: views.renderStandalone.bind(views),
    sharePerRequest: (name, read) => views.shareLazily(name, ({ request }) => read(request)),
  };
}
