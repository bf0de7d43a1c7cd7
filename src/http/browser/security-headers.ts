import type { FastifyInstance } from 'fastify';
import type { SecuritySettings } from '../../config/sections/security.ts';

/** `unknown` is for an application behind a trusted proxy, which says so with each request. */
export type Scheme = 'http' | 'https' | 'unknown';

/** Set ahead of everything, so that plugins' routes have them too, and any response can replace one. */
export function addSecurityHeaders(
  fastify: FastifyInstance,
  settings: SecuritySettings,
  scheme: Scheme,
): void {
  const plain = headersFor(settings, false);
  const secure = headersFor(settings, true);
  const usual = scheme === 'https' ? secure : plain;
  if (Object.keys(scheme === 'http' ? plain : secure).length === 0) return;
  fastify.addHook('onRequest', (request, reply, done) => {
    reply.headers(scheme === 'unknown' && request.protocol === 'https' ? secure : usual);
    done();
  });
}

/** Helmet and other middleware set headers on Node's response, over which Fastify writes its own. */
export function yieldToMiddleware(fastify: FastifyInstance, settings: SecuritySettings): void {
  const ours = headersFor(settings, true);
  fastify.addHook('onSend', (_request, reply, _payload, done) => {
    for (const name of reply.raw.getHeaderNames()) {
      const isOurs = name in ours && reply.getHeader(name) === ours[name];
      if (isOurs) reply.header(name, reply.raw.getHeader(name));
    }
    done();
  });
}

function headersFor(settings: SecuritySettings, isHttps: boolean): Record<string, string> {
  const headers = {
    'content-security-policy': settings.content_security_policy,
    'referrer-policy': settings.referrer_policy,
    'strict-transport-security': isHttps && settings.strict_transport_security,
    'x-content-type-options': settings.content_type_options,
    'x-frame-options': settings.frame_options,
    ...settings.headers,
  };
  return Object.fromEntries(
    Object.entries(headers).filter((pair): pair is [string, string] => pair[1] !== false),
  );
}
