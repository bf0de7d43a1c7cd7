import type { Exchange } from '../../http/exchange.ts';
import type { Request } from '../../http/request.ts';
import type { Views } from '../../views/views.ts';

/** What an application may add to its views. */
export interface ViewSetup extends Pick<Views, 'share' | 'registerType'> {
  /**
   * Gives every template a value that is computed from the request, when a template reads it.
   *
   * ```ts
   * app.views.sharePerRequest('currentPath', (request) => request.path);
   * ```
   */
  sharePerRequest(name: string, read: (request: Request) => unknown): void;
}

export function setUpViews(views: Views<Exchange>): ViewSetup {
  return {
    share: views.share.bind(views),
    registerType: views.registerType.bind(views),
    sharePerRequest: (name, read) => views.shareLazily(name, ({ request }) => read(request)),
  };
}
