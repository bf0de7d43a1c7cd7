type AnyClass = abstract new (...args: never[]) => object;

/** The framework's own events. They stay in the process: no broadcaster sends them over Redis. */
export abstract class FrameworkEvent {
  /** The controller or model class that the event is about, for listeners of one class. */
  readonly source: AnyClass | undefined;

  constructor(source?: AnyClass) {
    this.source = source;
  }
}

/** What an event says of its request. */
export interface RequestSummary {
  readonly id: string;
  readonly method: string;
  readonly path: string;
  readonly ip: string;
  /** The name of the route, if it has one. */
  readonly route: string | undefined;
}

abstract class RequestEvent extends FrameworkEvent {
  readonly request: RequestSummary;

  constructor(request: RequestSummary, controller?: AnyClass) {
    super(controller);
    this.request = request;
  }
}

abstract class HttpErrorEvent extends RequestEvent {
  readonly error: unknown;

  constructor(request: RequestSummary, controller: AnyClass | undefined, error: unknown) {
    super(request, controller);
    this.error = error;
  }
}

export class Http401 extends HttpErrorEvent {}
export class Http403 extends HttpErrorEvent {}
export class Http404 extends HttpErrorEvent {}
export class Http500 extends HttpErrorEvent {}

export class RequestReceived extends RequestEvent {}

export class InputParsed extends RequestEvent {
  readonly query: unknown;
  readonly body: unknown;

  constructor(
    request: RequestSummary,
    controller: AnyClass | undefined,
    query: unknown,
    body: unknown,
  ) {
    super(request, controller);
    this.query = query;
    this.body = body;
  }
}

export class BeforeAction extends RequestEvent {
  readonly action: string;

  constructor(request: RequestSummary, controller: AnyClass | undefined, action: string) {
    super(request, controller);
    this.action = action;
  }
}

export class BeforeRender extends RequestEvent {
  readonly view: { readonly format: string; readonly page?: string; readonly data: unknown };

  constructor(
    request: RequestSummary,
    controller: AnyClass | undefined,
    view: BeforeRender['view'],
  ) {
    super(request, controller);
    this.view = view;
  }
}

export class BeforeResponse extends RequestEvent {
  readonly status: number;

  constructor(request: RequestSummary, controller: AnyClass | undefined, status: number) {
    super(request, controller);
    this.status = status;
  }
}

export class RateLimitExceeded extends RequestEvent {
  /** The settings section of the limit, and the key that ran out. */
  readonly limit: string;
  readonly key: string;

  constructor(
    request: RequestSummary,
    controller: AnyClass | undefined,
    limit: string,
    key: string,
  ) {
    super(request, controller);
    this.limit = limit;
    this.key = key;
  }
}

export class RouteRegistered extends FrameworkEvent {
  readonly route: {
    readonly name?: string;
    readonly methods: readonly string[];
    readonly pattern: string;
  };

  constructor(route: RouteRegistered['route'], controller?: AnyClass) {
    super(controller);
    this.route = route;
  }
}

abstract class CacheEvent extends FrameworkEvent {
  readonly cache: 'view' | 'page';
  readonly key: string;

  constructor(cache: 'view' | 'page', key: string, controller?: AnyClass) {
    super(controller);
    this.cache = cache;
    this.key = key;
  }
}

export class CacheHit extends CacheEvent {}
export class CacheMiss extends CacheEvent {}
