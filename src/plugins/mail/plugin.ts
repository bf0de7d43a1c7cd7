import { join } from 'node:path';
import { plugin } from 'neuron-mvc/plugin';
import { generateMail } from './generator.ts';
import type { Mail } from './mail.ts';
import type { Mailer } from './mailer.ts';
import { setUpMail } from './set-up.ts';
import { localSettings, settings } from './settings.ts';
import { recordMail } from './testing.ts';

declare module 'neuron-mvc/plugin' {
  interface AppMembers {
    readonly mail: Mailer;
  }
  interface TestHelpers {
    /** The mail that has gone out, oldest first. What waits in a queue is delivered first. */
    sentMail(): Promise<Mail[]>;
  }
}

export default plugin({
  name: 'mail',
  after: ['jobs'],
  settings,
  localSettings,
  generators: { 'mail:generate': generateMail },
  renders: {
    'Mailer.send': {
      key: 'view',
      folder: 'mail',
      variants: ['', '.text'],
      layout: 'mail',
      adds: ['subject'],
    },
  },
  testing: {
    settings: (folder) => ({ url: `file:${join(folder, 'mail')}` }),
    helpers: (app) => ({ sentMail: recordMail(app) }),
  },
  setup: setUpMail,
});
