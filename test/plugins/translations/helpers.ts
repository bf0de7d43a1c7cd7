import type { BootOptions } from 'neuron-mvc';
import type {} from 'neuron-mvc/translations';
import { bootApp } from '../../helpers/boot-app.ts';
import type { Files } from '../../helpers/temp-folder.ts';

export function settingsFile(locales: string, more = '', plugins = 'translations') {
  const section = `translations:\n  locales: [${locales}]\n${more}`;
  return { 'config/neuron.yaml': `system: { plugins: [${plugins}] }\n${section}` };
}

/** An application with these locales, and a way to send it requests. */
export async function bootIn(locales: string, files: Files = {}, options?: BootOptions) {
  const app = await bootApp({ ...settingsFile(locales), ...files }, options);
  const get = (url: string, headers = {}) => app.fastify.inject({ url, headers });
  const post = (url: string, payload: object | string, headers = {}) =>
    app.fastify.inject({ method: 'POST', url, payload, headers });
  const t = (locale: string, key: string, values?: Record<string, unknown>) =>
    app.translations.withLocale(locale, () => app.translations.t(key, values));
  return { app, get, post, t };
}

export const GERMAN = { 'accept-language': 'de' };
