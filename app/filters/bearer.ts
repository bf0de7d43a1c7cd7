import { type Request, Unauthorized } from 'neuron-mvc';
import { ApiToken } from '../models/api-token.ts';

/** Lets the owner of an API token pass, as `request.provided.user`. */
export default async function bearer(request: Request) {
  const [, token] = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '') ?? [];
  const user = token && (await ApiToken.ownerOf(token));
  if (user) return { user };

  throw new Unauthorized('Send a token from POST /api/tokens as "Authorization: Bearer TOKEN".', {
    headers: { 'WWW-Authenticate': 'Bearer' },
  });
}
