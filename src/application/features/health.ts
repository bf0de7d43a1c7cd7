import type { FastifyReply } from 'fastify';
import type { HealthSettings } from '../../config/sections/health.ts';
import type { Runtime } from '../../http/runtime.ts';
import { parsePattern } from '../../routing/pattern.ts';

/** Passes unless it throws, returns false or takes too long. */
export type ReadinessCheck = () => unknown;

/** Adds the liveness and readiness routes. No filter or limit stands before them. */
export function addHealthRoutes(
  runtime: Runtime,
  settings: HealthSettings,
  checks: ReadonlyMap<string, ReadinessCheck>,
  stopping: AbortSignal,
): void {
  if (!settings.enabled) return;
  const { fastify, log } = runtime.app;
  const probe = (path: string | false, failures: () => Promise<Record<string, boolean>>): void => {
    if (path === false) return;
    const { source } = parsePattern(path);
    const isTaken = runtime.routes.routes.some(
      ({ pattern, methods }) => pattern.source === source && methods.includes('GET'),
    );
    if (!isTaken) fastify.get(source, async (_request, reply) => answer(reply, await failures()));
  };
  const passes = async (name: string, check: ReadinessCheck): Promise<[string, boolean]> => {
    try {
      return [name, (await within(settings.timeout, check)) !== false];
    } catch (error) {
      log.warn({ err: error }, `The readiness check "${name}" failed`);
      return [name, false];
    }
  };
  probe(settings.liveness_path, async () => ({}));
  probe(settings.readiness_path, async () => {
    if (stopping.aborted) return { running: false };
    return Object.fromEntries(
      await Promise.all([...checks].map(([name, check]) => passes(name, check))),
    );
  });
}

function answer(reply: FastifyReply, results: Record<string, boolean>): object {
  const word = (passed: boolean): string => (passed ? 'ok' : 'failed');
  const ready = Object.values(results).every(Boolean);
  reply.code(ready ? 200 : 503).header('cache-control', 'no-store');
  const checks = Object.entries(results).map(([name, passed]) => [name, word(passed)]);
  return {
    status: word(ready),
    checks: checks.length > 0 ? Object.fromEntries(checks) : undefined,
  };
}

async function within(seconds: number, check: ReadinessCheck): Promise<unknown> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise((_, reject) => {
    timer = setTimeout(
      () => reject(new Error(`No answer in ${seconds} s (health.timeout).`)),
      seconds * 1000,
    );
  });
  try {
    return await Promise.race([check(), timeout]);
  } finally {
    clearTimeout(timer);
  }
}
