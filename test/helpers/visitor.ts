import type { Application } from 'neuron-mvc';
import { BROWSER } from './boot-app.ts';

/** A browser that keeps the session cookie, and follows no redirect. */
export function visitor(app: Application, cookie?: string) {
  const self = {
    cookie,
    async send(method: 'GET' | 'POST', url: string, payload?: string | object, headers = {}) {
      const response = await app.inject({
        method,
        url,
        payload,
        headers: { ...BROWSER, ...(self.cookie && { cookie: self.cookie }), ...headers },
      });
      for (const { name, value } of response.cookies) {
        self.cookie = value === '' ? undefined : `${name}=${value}`;
      }
      return response;
    },
    get: (url: string, headers = {}) => self.send('GET', url, undefined, headers),
    text: async (url: string) => (await self.get(url)).body,
    post: (url: string, fields = {}, headers = {}) =>
      self.send('POST', url, String(new URLSearchParams(fields)), {
        'content-type': 'application/x-www-form-urlencoded',
        ...headers,
      }),
  };
  return self;
}
