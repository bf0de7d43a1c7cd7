import { randomBytes } from 'node:crypto';
import {
  type FastifyInstance,
  type FastifyReply,
  type FastifyRequest,
  type FastifyServerOptions,
  LogController,
} from 'fastify';
import type { Logger } from 'pino';
import { codeOf } from '../../support/errors/neuron-error.ts';
import { RequestLog } from './request-log.ts';

/** Plugins log whole requests and replies under these keys, and count on a summary. */
const SERIALIZERS = {
  req: (request: FastifyRequest | undefined) => ({
    method: request?.method,
    path: request?.url?.split('?')[0],
  }),
  res: (reply: FastifyReply | undefined) => ({ statusCode: reply?.statusCode }),
};

/**
 * Shares the application's logger with Fastify. It is attached afterwards, because a Fastify that
 * is created with a logger times every response, whether or not a line is written.
 */
export function fastifyLogging(
  applicationLog: Logger,
  logRequests: boolean,
): { options: FastifyServerOptions; attach(fastify: FastifyInstance): void } {
  const log = applicationLog.child({}, { serializers: SERIALIZERS });
  return {
    options: {
      genReqId: requestIds(),
      logController: new QuietController(),
      childLoggerFactory: (_parent, bindings, options) => new RequestLog(log, bindings, options),
    },
    attach(fastify) {
      fastify.log = log;
      if (logRequests) fastify.addHook('onResponse', writeRequestLine);
    },
  };
}

/** Ids that stay apart across workers and restarts, at the price of a counter. */
function requestIds(): () => string {
  const prefix = `${randomBytes(4).toString('hex')}-`;
  let count = 0;
  return () => prefix + ++count;
}

function writeRequestLine(request: FastifyRequest, reply: FastifyReply, done: () => void): void {
  // The query stays out, because it may hold a token or a password.
  const [path] = request.url.split('?');
  const fields = {
    status: reply.statusCode,
    ms: Number(reply.elapsedTime.toFixed(1)),
    ip: request.ip,
  };
  request.log.info(fields, `${request.method} ${path}`);
  done();
}

/** Leaves out the lines that the framework writes itself, and the clients that hang up. */
class QuietController extends LogController {
  override incomingRequest(): void {}

  override requestCompleted(): void {}

  override serverListening(): void {}

  override streamError(error: Error, request: FastifyRequest): void {
    if (codeOf(error) === 'ERR_STREAM_PREMATURE_CLOSE') return;
    request.log.error({ err: error }, 'A stream failed after its response had begun');
  }
}
