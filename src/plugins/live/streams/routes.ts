import { currentTenant, HttpResponse, NotFound, type Request } from 'neuron-mvc';
import { didYouMean, networkOf } from 'neuron-mvc/plugin';
import { channelNamed, MAX_CHANNEL_LENGTH } from '../channel.ts';
import type { LiveHost, LiveRoute } from '../settings.ts';
import type { Audience } from './audience.ts';

export const EVENT_STREAM = 'text/event-stream';
const PLACEHOLDER = /\{([^{}]*)\}/g;

/** Takes the place of the action, and so stands behind the route's filters, `load` and policy. */
export function answerLiveRoutes(host: LiveHost, audience: Audience): void {
  host.stage('afterGuard', ({ keys: { live: pattern } }) => {
    if (pattern === undefined) return undefined;
    return async (request) => {
      const channel = channelNamed(fill(pattern, request.params));
      const stream = await audience.admit(channel, clientOf(request), cursorOf(request));
      return new HttpResponse(200, stream)
        .header('Content-Type', EVENT_STREAM)
        .header('Cache-Control', 'no-store, no-transform');
    };
  });
  host.check((routes) => {
    for (const route of routes) {
      const mistake = mistakeOf(route);
      if (mistake) host.problems.error(route.locate('live'), `${route.label}: ${mistake}`);
    }
  });
  host.describeOperation((operation, { keys }) => {
    if (keys.live === undefined) return;
    const content = { [EVENT_STREAM]: { schema: { type: 'string' } } };
    operation.responses[200] = { description: 'Server-sent events', content };
  });
}

function mistakeOf({ keys: { live }, methods, action, parameters }: LiveRoute): string | undefined {
  if (live === undefined) return undefined;
  if (methods.some((method) => method !== 'GET')) return 'a route with "live" takes only GET.';
  if (action) return '"live" answers in place of a controller. Give the stream a route of its own.';
  if (live === '' || /[{}]/.test(live.replace(PLACEHOLDER, '')))
    return '"live" must name a channel, such as ticket:{id}.';
  const names = [...live.matchAll(PLACEHOLDER)].map(([, name = '']) => name);
  const unknown = names.find((name) => !parameters.includes(name));
  if (unknown === undefined) return undefined;
  return `"live" names {${unknown}}, which the path lacks.${didYouMean(unknown, parameters)}`;
}

function fill(pattern: string, params: Readonly<Record<string, unknown>>): string {
  const channel = pattern.replace(PLACEHOLDER, (_, name: string) => {
    const value = String(params[name]);
    // Or the id "7:staff" would lead from ticket:{id} to the channel of ticket:{id}:staff.
    if (value.includes(':')) throw new NotFound();
    return value;
  });
  if (channel.length > MAX_CHANNEL_LENGTH) throw new NotFound();
  return channel;
}

function clientOf(request: Request): string {
  const { user } = request.provided as { user?: { id?: unknown } | null };
  const id = user?.id;
  return id === undefined ? networkOf(request.ip) : `user ${currentTenant()} ${String(id)}`;
}

/** A browser reconnects to the same address, so its header is newer than the query. */
function cursorOf({ headers, query }: Request): string | undefined {
  const cursor = headers['last-event-id'] || query.cursor;
  return cursor === undefined || typeof cursor === 'string' ? cursor : '';
}
