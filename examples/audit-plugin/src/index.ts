import { column, command, model } from 'neuron-mvc';
import { plugin, setting } from 'neuron-mvc/plugin';

class Entry extends model('neuron_audit_entries', { id: column.id(), action: column.string() }) {}

export interface Audit {
  record(action: string): Promise<void>;
  /** The latest actions, newest first. */
  latest(): Promise<string[]>;
}

declare module 'neuron-mvc/plugin' {
  interface AppMembers {
    readonly audit: Audit;
  }
  interface RouteKeys {
    audit: string;
  }
  interface TestHelpers {
    audited(): Promise<string[]>;
  }
}

export default plugin({
  name: 'audit',
  settings: {
    shown: setting.integer('How many entries are listed.', { default: 20, min: 1, max: 1000 }),
  },
  routeKeys: {
    audit: setting.string('What to record when the route succeeds.'),
  },
  migrations: {
    create_entries: {
      up: (schema) =>
        schema.createTable('neuron_audit_entries', { id: column.id(), action: column.string() }),
      down: (schema) => schema.dropTable('neuron_audit_entries'),
    },
  },
  commands: {
    'audit:list': command({
      description: 'List what was recorded last',
      run: async ({ app }) => console.log((await app.audit.latest()).join('\n')),
    }),
  },
  testing: {
    helpers: (app) => ({ audited: () => app.audit.latest() }),
  },
  setup(app, host) {
    host.extendApp('audit', {
      record: async (action) => void (await Entry.create({ action })),
      async latest() {
        const entries = await Entry.query().orderBy('id', 'desc').limit(host.settings.shown).get();
        return entries.map(({ action }) => action);
      },
    } satisfies Audit);

    host.stage('afterGuard', ({ keys: { audit } }) => {
      if (audit === undefined) return undefined;
      return async (_request, next) => {
        const response = await next();
        if (response.status < 400) await app.audit.record(audit);
        return response;
      };
    });
  },
});
