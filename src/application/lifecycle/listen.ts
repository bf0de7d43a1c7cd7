import type { FastifyInstance } from 'fastify';
import type { ServerSettings } from '../../config/sections/server.ts';
import { codeOf, NeuronError } from '../../support/errors/neuron-error.ts';

const REASONS: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is already in use. Stop what holds it, or set PORT to another',
  EACCES: 'this user may not open that port. Set PORT to one above 1023',
  EADDRNOTAVAIL: 'this machine has no such address. Check HOST',
  ENOTFOUND: 'that host name is unknown. Check HOST',
  EAI_AGAIN: 'that host name could not be looked up. Check HOST',
};

export async function listen(
  fastify: FastifyInstance,
  { host, port }: ServerSettings,
): Promise<void> {
  try {
    await fastify.listen({ host, port });
  } catch (cause) {
    const reason = REASONS[codeOf(cause) ?? ''];
    if (!reason) throw cause;
    throw new NeuronError('E_CANNOT_LISTEN', `Cannot listen on ${host}:${port}: ${reason}.`, {
      cause,
    });
  }
}
