import type { BootOptions, Request } from 'neuron-mvc';
import { bootApp } from '../helpers/boot-app.ts';

export const SECRET = 'a secret for tests, of enough length';

type Action = (request: Request) => unknown;

const ACTIONS: Record<string, Action> = {
  'set/{name}': ({ session, params }) => session.set('name', params.name),
  get: ({ session }) => String(session.get('name')),
  'api/get': ({ session }) => String(session.get('name')),
  forget: ({ session }) => session.delete('name'),
  regenerate: ({ session }) => session.regenerate(),
  destroy: ({ session }) => session.destroy(),
  flash: ({ session }) => session.flash('notice', '<Saved>'),
  plain: () => 'plain',
};

/** An application with a route for each thing that a session does, and a page that shows one. */
export function sessionApp(
  settings: BootOptions['settings'] = {},
  more: Record<string, Action> = {},
) {
  const page = "<%= it.session.get('name') ?? 'nobody' %>|<%= it.flash.notice %>";
  const files = {
    'views/page.eta': page,
    'views/http_codes/404.eta': page,
    'views/layouts/default.eta': '<%= it.content %>',
    'public/site.css': 'a {}',
    'config/routes.yaml': `routes:
      page: { route: /page, view: page }
      cached: { route: /cached, view: page, cache: 60 }`,
  };
  return bootApp(files, {
    settings,
    setup(app) {
      for (const [path, action] of Object.entries({ ...ACTIONS, ...more })) {
        app.route({ route: `/${path}`, ...(path.startsWith('kept') && { cache: 60 }) }, action);
      }
    },
  });
}
