import { NeuronError } from '../support/errors/neuron-error.ts';
import type { View } from '../views/view.ts';
import { percentEncode } from './percent-encode.ts';
import { HttpResponse } from './response.ts';

/** A view that is yet to be rendered. */
export class ViewResponse extends HttpResponse {
  view: View;

  constructor(status: number, view: View) {
    super(status);
    this.view = view;
  }

  /** Takes this render into the view cache or keeps it out. A number is its lifetime in seconds. */
  cache(choice: boolean | number = true): this {
    this.view = { ...this.view, cache: typeof choice === 'number' ? { ttl: choice } : choice };
    return this;
  }
}

/** A file that is yet to be opened. */
export class FileResponse extends HttpResponse {
  readonly folder: string;
  readonly name: string;

  constructor(folder: string, name: string) {
    super(200);
    this.folder = folder;
    this.name = name;
  }
}

/** A redirect whose status follows from the method of the request. */
export class AutomaticRedirect extends HttpResponse {}

const UNFIT_FOR_A_URL = /[^\w\-.~:/?#[\]@!$&'()*+,;=%]+|%(?![\da-f]{2})/gi;

/**
 * Sends the client elsewhere: with 302 after a read and 303 after a write, unless a status is given.
 *
 * ```ts
 * if (!user) return redirect(request.urlHelper.signInPath());
 * ```
 */
export function redirect(to: string | URL, status?: number): HttpResponse {
  if (typeof to !== 'string' && !(to instanceof URL)) {
    const hint = to === null ? ' urlFor() gives null for a route that does not exist.' : '';
    throw new NeuronError('E_INVALID_RESPONSE', `redirect() takes the address first.${hint}`);
  }
  const response = status === undefined ? new AutomaticRedirect(302) : new HttpResponse(status);
  response.headers.location = String(to).replace(UNFIT_FOR_A_URL, percentEncode);
  return response;
}
