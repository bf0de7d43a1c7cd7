import type { Reference, Route } from './route.ts';

/** Gives a route the view type of its group or application, unless it has chosen for itself. */
export function withDefaultResponse(route: Route, response: Reference | undefined): Route {
  if (!response || route.response || route.view) return route;
  // A page is named after its action, so a route without one has none.
  const isPage = response.name === 'html' || response.name === 'markdown';
  return {
    ...route,
    response: { ...response, ...(isPage && !route.action && { name: 'json' }), isDefault: true },
  };
}
