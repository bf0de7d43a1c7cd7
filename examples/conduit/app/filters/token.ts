import type { Request } from 'neuron-mvc';
import type { User } from '../models/user.ts';
import { Refusal } from '../services/refusal.ts';

declare module 'neuron-mvc' {
  interface Provided {
    /** Who is asking, if the request has a token. */
    viewer?: User;
    token: string;
  }
}

/** Reads `Authorization: Token <jwt>`. A request may have none, but not a bad one. */
export default async function token(request: Request) {
  const { authorization } = request.headers;
  if (!authorization) return;
  const token = /^Token +(\S+)$/i.exec(authorization)?.[1];
  const viewer = token && (await request.app.registry.require('tokens').ownerOf(token));
  if (!viewer) throw new Refusal(401, 'token', 'is invalid');
  return { viewer, token };
}
