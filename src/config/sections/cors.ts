import { setting, type ValuesOf } from '../setting.ts';

export const corsSection = {
  origins: setting.list(
    'The origins whose scripts may call the application, or `*`. None turns CORS off.',
  ),
  methods: setting.list('The methods that they may use.', [
    'GET',
    'HEAD',
    'POST',
    'PUT',
    'PATCH',
    'DELETE',
  ]),
  headers: setting.list('The headers that they may send. By default, those that they ask for.'),
  expose_headers: setting.list('The response headers that they may read.'),
  credentials: setting.boolean('Whether they may send cookies. Not with `*`.', { default: false }),
  max_age: setting.integer('Seconds that a browser may keep the answer to a preflight.', {
    default: 600,
  }),
};

export type CorsSettings = ValuesOf<typeof corsSection>;
