import { describeDto, isDtoClass } from '../../dto/description.ts';
import { Synth } from '../../dto/synth/synth.ts';
import { Session } from '../../session/session.ts';
import { currentAmbient } from '../../support/ambient.ts';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import { didYouMean } from '../../support/errors/suggest.ts';
import { SafeHtml } from '../../support/text/html.ts';
import { Form } from '../../views/forms/form.ts';
import type { FormOptions } from '../../views/forms/form-options.ts';
import type { OwnMarkup } from '../../views/forms/markup.ts';
import {
  type PageCursors,
  type PageNumbers,
  type PaginationOptions,
  pagination,
} from '../../views/pagination.ts';
import type { RenderedView } from '../../views/view.ts';
import type { Views } from '../../views/views.ts';
import type { Exchange } from '../exchange.ts';
import { FormOffers } from '../records/form-offers.ts';
import { submissionOf } from './form-stage.ts';
import type { SessionAccess } from './session-access.ts';

/** None of these is stable, so a render that reads one is never stored in the view cache. */
export function shareBrowserHelpers(views: Views<Exchange>, access: SessionAccess): void {
  views.shareLazily('session', (exchange) => access.open(exchange).session, {
    standalone: emptySession,
  });
  views.shareLazily('flash', (exchange) => access.open(exchange).session.flash(), {
    standalone: () => ({}),
  });
  views.shareLazily(
    'form',
    (exchange) => (name: string, options?: FormOptions) => formFor(exchange, name, options),
  );
  views.shareLazily(
    'pagination',
    (exchange) => (list: PageNumbers | PageCursors, options?: PaginationOptions) =>
      pagination(list, addressOf(exchange), ownMarkup(exchange), options),
  );
}

/** Outside a request, the site's layout shows what it shows to a new visitor. */
function emptySession(): Session {
  const onUse = (): never => {
    throw new NeuronError('E_NO_SESSION', 'A render outside a request has no session to write to.');
  };
  return new Session({ contents: {}, renewed: false, onUse }, new Synth());
}

function addressOf({ path, search, runtime }: Exchange): { path: string; search: string } {
  return { path: runtime.routes.subPath.complete(path), search };
}

function formFor(exchange: Exchange, name: string, options: FormOptions = {}): Form {
  const { routes, endpoints } = exchange.runtime;
  const route = routes.named(name);
  if (!route) {
    const message = `There is no route "${name}" for a form.${didYouMean(name, routes.names())}`;
    throw new NeuronError('E_INVALID_FORM', message);
  }
  const { guard, references } = endpoints.get(route) ?? {};
  const schema = guard?.schema;
  // A route may also show its own form: a search, or one with `throw_on_error: false`.
  const isOwn = route === exchange.endpoint?.route;
  const isSearch = isOwn && exchange.search !== '' && route.methods.every((each) => each === 'GET');
  const own = isOwn && (exchange.errors || isSearch);
  return new Form(
    {
      route,
      pathOf: (params) => routes.pathOf(route, params),
      description: isDtoClass(schema) ? describeDto(schema) : undefined,
      submission:
        exchange.submission ?? (own ? submissionOf(exchange, exchange.errors ?? {}) : undefined),
      // As the guard will read it: a filter may have chosen the visitor's own.
      timezone: currentAmbient()?.timezone ?? exchange.timezone,
      csrfToken: () => exchange.request.session.csrfToken(),
      ownMarkup: ownMarkup(exchange),
      offerOf(reference) {
        const rows = references?.get(reference);
        exchange.state.offers ??= new FormOffers();
        return rows && exchange.state.offers.of(rows);
      },
    },
    options,
  );
}

function ownMarkup(exchange: Exchange): OwnMarkup {
  const { views } = exchange.runtime;
  return (name, data) => {
    const page = `helpers/${name}`;
    if (!views.hasEta(page)) return undefined;
    // Outside the view cache, a template renders at once.
    const view = { format: 'html', folder: '', page, layout: null, cache: false, data };
    return new SafeHtml((views.renderEta(view, exchange) as RenderedView).body.toString());
  };
}
