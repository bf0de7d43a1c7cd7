import { join } from 'node:path';
import { plugin } from 'neuron-mvc/plugin';
import type { Live } from './live.ts';
import type { LiveHelper } from './pages/helper.ts';
import { setUp } from './set-up.ts';
import { routeKeys, settings } from './settings.ts';
import { type PublishedEvent, recordEvents } from './testing.ts';

declare module 'neuron-mvc/plugin' {
  interface AppMembers {
    readonly live: Live;
  }
  interface RouteKeys {
    readonly live: string;
  }
  interface ViewValues {
    readonly live: LiveHelper;
  }
  interface TestHelpers {
    /** What `app.live.publish` has sent, oldest first. */
    publishedEvents(): Promise<PublishedEvent[]>;
  }
}

export default plugin({
  name: 'live',
  settings,
  routeKeys,
  routeColumns: { Channel: ({ keys }) => keys.live ?? '' },
  testing: {
    settings: (folder) => ({ driver: 'file' as const, path: join(folder, 'live') }),
    helpers: (app) => ({ publishedEvents: recordEvents(app) }),
  },
  setup: setUp,
});
