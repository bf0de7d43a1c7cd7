import { describeDto, isDtoClass } from '../../dto/description.ts';
import { crossSiteStage } from '../../http/browser/cross-site-stage.ts';
import { csrfStage } from '../../http/browser/csrf-stage.ts';
import { formStage } from '../../http/browser/form-stage.ts';
import { keptUploadsStage } from '../../http/browser/kept-uploads.ts';
import { addSecurityHeaders, type Scheme } from '../../http/browser/security-headers.ts';
import { SessionAccess } from '../../http/browser/session-access.ts';
import { shareBrowserHelpers } from '../../http/browser/view-helpers.ts';
import type { Route } from '../../routing/route.ts';
import { openSessions } from '../../session/open-sessions.ts';
import { takesFiles } from '../../views/forms/widgets.ts';
import { resolveFormPage } from '../routes/resolve-form-page.ts';
import type { Feature, Groundwork, Wiring } from '../wiring.ts';

/** What pages in a browser need: sessions, protection from other sites, and forms. */
export function wireBrowser(wiring: Wiring): Feature {
  const { runtime, settings } = wiring;
  const security = settings.section('security');
  addSecurityHeaders(runtime.fastify, security, schemeOf(wiring));
  const access = runtime.sessions;
  access.fetchForUnroutedPages(runtime.fastify);
  shareBrowserHelpers(runtime.views, access);

  const csrf = csrfStage(access);
  const crossSite = security.refuse_cross_site ? crossSiteStage(trustedOrigins(wiring)) : undefined;
  return {
    filters: new Map([['csrf', { stage: (route) => (takesWrites(route) ? csrf : undefined) }]]),
    beforeFilters: (route) => [
      access.stageFor(route),
      takesWrites(route) && !route.allowCrossSite ? crossSite : undefined,
    ],
    async beforeAction(route, { guard }) {
      const page = route.form && (await resolveFormPage(wiring, route, route.form));
      const schema = guard?.schema;
      if (!page) return [];
      const shape = isDtoClass(schema) ? describeDto(schema) : undefined;
      const { uploadKeeper } = wiring.extensions;
      const hasFiles = shape && takesFiles({ type: 'object', required: true, shape });
      return [
        formStage(page, shape),
        uploadKeeper && hasFiles ? keptUploadsStage(uploadKeeper, shape) : undefined,
      ];
    },
  };
}

export async function wireSessions(groundwork: Groundwork): Promise<SessionAccess> {
  const { app, basePath, redis, offline } = groundwork;
  const { log } = app;
  const { synth } = groundwork;
  const settings = groundwork.settings.section('session');
  const sessions = await openSessions(settings, { basePath, log, synth, redis, offline });
  return new SessionAccess(sessions, settings.storage === 'redis' && !offline);
}

function takesWrites({ methods }: Route): boolean {
  return methods.some((method) => method !== 'GET');
}

function trustedOrigins({ settings, runtime: { system } }: Wiring): string[] {
  return [
    ...settings.section('security').trusted_origins,
    ...settings.section('cors').origins,
    ...(system.url === undefined ? [] : [new URL(system.url).origin]),
  ];
}

function schemeOf({ settings, runtime }: Wiring): Scheme {
  if (runtime.system.url?.startsWith('https:')) return 'https';
  return settings.section('server').trust_proxy === false ? 'http' : 'unknown';
}
