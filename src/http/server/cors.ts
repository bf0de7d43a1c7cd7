import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { CorsSettings } from '../../config/sections/cors.ts';
import { namedOrigins } from '../browser/origins.ts';

/** Answers preflights in Fastify's first hook, and so before any filter. */
export async function enableCors(fastify: FastifyInstance, settings: CorsSettings): Promise<void> {
  const { default: cors } = await import('@fastify/cors');
  const options = {
    origin: settings.origins.includes('*') ? '*' : namedOrigins(settings.origins),
    methods: settings.methods.map((method) => method.toUpperCase()),
    // Only when the key is absent does the plugin allow the headers that a preflight asks for.
    ...(settings.headers.length > 0 && { allowedHeaders: [...settings.headers] }),
    exposedHeaders: settings.expose_headers.length > 0 ? [...settings.expose_headers] : undefined,
    credentials: settings.credentials,
    maxAge: settings.max_age,
  };
  await fastify.register(cors, {
    // The plugin would answer every OPTIONS request; one that is no preflight belongs to the table.
    delegator: (request, done) => done(null, isPlainOptions(request) ? { origin: false } : options),
  });
}

function isPlainOptions({ method, headers }: FastifyRequest): boolean {
  return method === 'OPTIONS' && !(headers.origin && headers['access-control-request-method']);
}
