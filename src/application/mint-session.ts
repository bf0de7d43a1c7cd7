import type { SessionAccess } from '../http/browser/session-access.ts';
import type { SessionData } from '../session/session.ts';
import type { SessionCookie } from '../session/sessions.ts';
import { servicesOf } from './services.ts';

/** Stores a session that holds `values`, and gives its cookie: how a test signs in as someone. */
export async function mintSession(
  app: object,
  values: Partial<SessionData>,
): Promise<{ name: string; value: string }> {
  const { sessions } = servicesOf(app).wiring.runtime.sessions as SessionAccess;
  const cookie = await sessions.save({ contents: { values: { ...values } }, renewed: true });
  return { name: sessions.settings.cookie_name, value: (cookie as SessionCookie).value };
}
