import { networkOf } from '../../rate-limit/address.ts';
import type { Route } from '../../routing/route.ts';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import { andThen, type MaybePromise } from '../../support/maybe-promise.ts';
import type { Exchange } from '../exchange.ts';
import type { Request } from '../request.ts';

/**
 * The default export of a file in `app/limit-keys/`. It says who a request counts against; with no
 * answer, that is its address.
 *
 * ```ts
 * const tenant: LimitKey = (request) => request.params.tenant;
 * export default tenant;
 * ```
 */
export type LimitKey = (request: Request) => MaybePromise<string | number | null | undefined>;

/** Names the client of a request. Each kind of name has its own start, so no user can pose as an address. */
export type Identify = (exchange: Exchange, route: Route) => MaybePromise<string>;

export const BUILT_IN_KEYS: ReadonlyMap<string, Identify> = new Map<string, Identify>([
  ['address', byAddress],
  ['user', byUser],
  [
    'address_and_route',
    (exchange, { methods, pattern }) => `${byAddress(exchange)} ${methods} ${pattern.source}`,
  ],
]);

export function byFunction(name: string, key: LimitKey): Identify {
  return (exchange) =>
    andThen(
      key(exchange.request),
      (id) => nameOf('key', id, `The limit key "${name}" gave`) ?? byAddress(exchange),
    );
}

export function addressOf({ raw }: Exchange): string {
  // Undefined once the client has hung up, and on a Unix socket.
  return raw.ip ?? '';
}

export function byAddress(exchange: Exchange): string {
  const network = networkOf(addressOf(exchange));
  // A forwarded address may be any text.
  return network.includes(' ') ? encodeURI(network) : network;
}

function byUser(exchange: Exchange): string {
  const { user, userId } = exchange.provided ?? {};
  const id =
    typeof user === 'object' && user !== null
      ? ((user as { id?: unknown }).id ?? user)
      : (user ?? userId);
  return (
    nameOf('user', id, 'A limit by user needs the id of request.provided.user, and found') ??
    byAddress(exchange)
  );
}

function nameOf(kind: string, id: unknown, complaint: string): string | undefined {
  if (id === undefined || id === null || id === '') return undefined;
  if (typeof id === 'string' || typeof id === 'number' || typeof id === 'bigint')
    return `${kind} ${id}`;
  // As text, all objects look alike, and every client would share one counter.
  throw new NeuronError(
    'E_INVALID_LIMIT_KEY',
    `${complaint} a value of type ${typeof id}, not text or a number.`,
  );
}
