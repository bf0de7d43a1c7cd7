import { type Application, Forbidden } from 'neuron-mvc';
import type { FilesHost } from '../settings.ts';
import type { Links, Store } from '../stores/store.ts';
import { Tickets } from '../tickets.ts';
import type { Presentation } from './presentation.ts';
import { sendStored } from './send.ts';

const ROUTE = '/_files';

/** Expiring addresses for a store that has no server of its own. */
export function serveSignedLinks(app: Application, host: FilesHost, store: Store): Links {
  const tickets = new Tickets<Presentation & { path: string }>(host.cipher('link'));
  app.route({ route: ROUTE }, (request) => {
    const file = tickets.redeem(request.query.token);
    if (!file) throw new Forbidden('This link has expired, or is not complete.');
    return sendStored(request, store, file.path, file);
  });
  return {
    async linkTo(path, presentation, seconds) {
      const token = tickets.issue({ path, ...presentation }, seconds);
      const link = `${app.urlHelper.pathTo(ROUTE)}?token=${token}`;
      const site = app.settings.get('system', 'url');
      return site ? new URL(link, site).href : link;
    },
  };
}
