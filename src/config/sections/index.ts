import type { Section, Setting, ValuesOf } from '../setting.ts';
import { cacheSection } from './cache.ts';
import { corsSection } from './cors.ts';
import { databaseSection } from './database.ts';
import { eventsSection } from './events.ts';
import { healthSection } from './health.ts';
import { type LimitSettings, limitSection } from './limit.ts';
import { loggingSection } from './logging.ts';
import { openapiSection } from './openapi.ts';
import { requestsSection } from './requests.ts';
import { securitySection } from './security.ts';
import { serverSection } from './server.ts';
import { sessionSection } from './session.ts';
import { systemSection } from './system.ts';
import { viewsSection } from './views.ts';

/** The framework's sections, in the order of the manual. */
export const SECTIONS = {
  system: systemSection,
  server: serverSection,
  requests: requestsSection,
  cors: corsSection,
  security: securitySection,
  session: sessionSection,
  views: viewsSection,
  cache: cacheSection,
  rate_limit: limitSection('rate_limit'),
  api_limit: limitSection('api_limit'),
  database: databaseSection,
  logging: loggingSection,
  events: eventsSection,
  health: healthSection,
  openapi: openapiSection,
} satisfies Record<string, Section>;

export type FrameworkSettings = {
  readonly [Name in keyof typeof SECTIONS]: ValuesOf<(typeof SECTIONS)[Name]>;
} & { readonly [name: `${string}_limit`]: LimitSettings };

export function isLimitSection(name: string): name is `${string}_limit` {
  return /._limit$/.test(name);
}

/** The sections that the plugins of one application declare, by name. */
export type PluginSections = ReadonlyMap<string, Section>;

/** Undefined for an application's own section. */
export function sectionNamed(name: string, ofPlugins?: PluginSections): Section | undefined {
  if (Object.hasOwn(SECTIONS, name)) return SECTIONS[name as keyof typeof SECTIONS];
  return isLimitSection(name) ? limitSection(name) : ofPlugins?.get(name);
}

export function definitionOf(
  section: string,
  key: string,
  ofPlugins?: PluginSections,
): Setting<unknown> | undefined {
  const definitions = sectionNamed(section, ofPlugins);
  return definitions && Object.hasOwn(definitions, key) ? definitions[key] : undefined;
}
