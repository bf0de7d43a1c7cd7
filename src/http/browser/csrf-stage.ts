import { matchesToken } from '../../session/csrf-token.ts';
import { Forbidden } from '../../support/errors/http-error.ts';
import { andThen } from '../../support/maybe-promise.ts';
import { isPlainObject } from '../../support/objects.ts';
import { phrased } from '../../support/wording.ts';
import { readBody } from '../input/read-body.ts';
import type { Stage } from '../stage.ts';
import type { SessionAccess } from './session-access.ts';

/** The `csrf` filter: a write must bring the token of its session. */
export function csrfStage(access: SessionAccess): Stage {
  return (next) => (exchange) => {
    if (exchange.method === 'GET' || exchange.method === 'HEAD') return next(exchange);
    const { token } = access.require(exchange).contents;
    if (token === undefined) throw refusal();
    if (matchesToken(exchange.raw.headers['x-csrf-token'], token)) return next(exchange);
    // Ahead of a rate limit, the body has not been read yet.
    return andThen(readBody(exchange), ({ value }) => {
      if (isPlainObject(value) && matchesToken(value.csrf_token, token)) return next(exchange);
      throw refusal();
    });
  };
}

function refusal(): Forbidden {
  const error = new Forbidden(
    'The CSRF token (csrf_token or X-CSRF-Token) is missing or out of date. Load the page again.',
    { code: 'E_CSRF_TOKEN' },
  );
  return phrased(error, 'errors.csrf');
}
