import { type Application, html, NeuronError, type Request, type SafeHtml } from 'neuron-mvc';
import { didYouMean } from 'neuron-mvc/plugin';
import { UNKNOWN_CURSOR } from '../backlog.ts';
import type { Feed } from '../feed.ts';
import type { LiveHost } from '../settings.ts';
import { EVENT_STREAM } from '../streams/routes.ts';
import { SCRIPT_PATH, serveScript } from './script.ts';

type Values = Readonly<Record<string, unknown>>;

/** `it.live` in a template. */
export interface LiveHelper {
  /**
   * Keeps the element with this id fresh, on each event of a route that has `live`.
   *
   * ```eta
   * <%= it.live('replies', 'ticket_events', { id: it.ticket.id }) %>
   * ```
   */
  (elementId: string, route: string, values?: Values, options?: { nonce?: string }): SafeHtml;
  /** The address for an `EventSource` of your own, with the cursor of this page. */
  url(route: string, values?: Values): string;
}

export function addHelper(app: Application, host: LiveHost, feed: Feed): void {
  const scriptPath = serveScript(app);
  host.describeApi(({ paths }) => delete paths[SCRIPT_PATH]);
  const cursors = noteCursors(host, feed);
  let liveRoutes: string[] = [];
  host.check((routes) => {
    liveRoutes = routes.flatMap(({ name, keys }) => (name && keys.live ? [name] : []));
  });

  host.viewValue('live', (request): LiveHelper => {
    const { urlHelper } = request;
    const cursor = cursors.get(request) ?? UNKNOWN_CURSOR;
    const url: LiveHelper['url'] = (route, values) => {
      if (!liveRoutes.includes(route))
        refuse(
          `There is no route "${route}" that has "live".${didYouMean(`${route}`, liveRoutes)}`,
        );
      return urlHelper.routePath(route as never, ...([{ ...values, cursor }] as never)) as string;
    };
    const tag = (...[id, route, values, { nonce } = {}]: Parameters<LiveHelper>): SafeHtml => {
      if (typeof id !== 'string' || !/^[^\s#]\S*$/.test(id))
        refuse('it.live() takes the id of an element first, such as "comments", without a "#".');
      const part = {
        id,
        stream: url(route, values),
        cursor,
        // A form that is shown again stands under the address that it was sent to.
        page: host.addressOf(request),
        hasErrors: Object.keys(request.errors).length > 0,
        spread: host.settings.spread,
      };
      const source = urlHelper.pathTo(scriptPath());
      return html`<script type="module" src="${source}"${nonce && html` nonce="${nonce}"`} data-live="${JSON.stringify(part)}"></script>`;
    };
    return Object.assign(tag, { url });
  });
}

/** A page's cursor is taken before its data is read, or an event in between would be missed. */
function noteCursors(host: LiveHost, feed: Feed): WeakMap<Request, string> {
  const cursors = new WeakMap<Request, string>();
  host.stage('beforeFilters', () => (request, next) => {
    const { accept, 'neuron-live': purpose } = request.headers;
    // On every route, because a filter may redirect the script or a stream to any page.
    if (purpose || accept === EVENT_STREAM) host.markBackground(request);
    if (purpose === 'uncached') host.skipPageCache(request);
    cursors.set(request, feed.backlog.cursor);
    return next();
  });
  // A stale page is renewed behind its visitor's back, by a request that starts at the cache.
  host.stage('afterGuard', ({ isCached }) => {
    if (!isCached) return undefined;
    return (request, next) => {
      if (!cursors.has(request)) cursors.set(request, feed.backlog.cursor);
      return next();
    };
  });
  return cursors;
}

function refuse(message: string): never {
  throw new NeuronError('E_INVALID_ARGUMENT', message);
}
