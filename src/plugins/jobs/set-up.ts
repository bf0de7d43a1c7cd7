import { type Application, NeuronError } from 'neuron-mvc';
import { codeOf, messageOf, type PluginHost } from 'neuron-mvc/plugin';
import { Catalogue } from './catalogue.ts';
import { DatabaseDriver } from './drivers/database/database-driver.ts';
import type { Driver } from './drivers/driver.ts';
import type { Job } from './job.ts';
import { Jobs } from './jobs.ts';
import { keepParts, type Parts } from './parts.ts';
import { Runner } from './running/runner.ts';
import { work } from './running/work.ts';
import { checkSchedules } from './schedules/check-schedules.ts';
import type { JobSettings } from './settings.ts';

type Host = PluginHost<JobSettings>;

export async function setUp(app: Application, host: Host): Promise<void> {
  const { settings, problems } = host;
  const catalogue = new Catalogue(settings);
  for (const { name, file, exports } of await host.modules('jobs')) {
    try {
      catalogue.add(name, exports.default as Job);
    } catch (error) {
      problems.error({ file }, messageOf(error));
    }
  }

  const driver = await openDriver(app, host);
  app.onShutdown(() => driver.close());
  const runner = new Runner(app, settings, catalogue);
  const worked = settings.in_process ? Object.keys(settings.queues) : [];
  const parts: Parts = { app, settings, catalogue, runner, driver, worked };
  keepParts(parts);
  const jobs = new Jobs(parts);
  host.extendApp('jobs', jobs);
  host.queueListeners((name, run) => {
    const listener: Job = { run };
    jobs.register(`listeners/${name}`, listener);
    return (event) => jobs.enqueue(listener, event);
  });
  // By then, other plugins and the initializers have registered their jobs.
  host.check(() => checkSchedules(parts, (text) => problems.error(host.locate('schedule'), text)));
  host.whileRunning(() => work(parts));
}

async function openDriver(app: Application, host: Host): Promise<Driver> {
  const { settings } = host;
  if (settings.driver === 'database') return new DatabaseDriver(app, settings);
  const { RedisDriver } = await import('./drivers/redis/redis-driver.ts').catch((cause) => {
    if (codeOf(cause) !== 'ERR_MODULE_NOT_FOUND') throw cause;
    const message = 'jobs.driver: redis needs the package "bullmq". Install it: npm install bullmq';
    throw new NeuronError('E_MISSING_DRIVER', message, { cause });
  });
  // Offline, the database driver stands in: it connects to nothing, and refuses every call.
  if (host.offline) return new DatabaseDriver(app, settings);
  return new RedisDriver(app, settings, await host.redis(settings));
}
