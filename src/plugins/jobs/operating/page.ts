import {
  type Application,
  BadRequest,
  HttpResponse,
  html,
  NeuronError,
  type Request,
  redirect,
  type SafeHtml,
} from 'neuron-mvc';
import type { RouteKeys } from 'neuron-mvc/plugin';
import type { ListedJob } from '../listing.ts';
import { jobRows, queueRows, type Rows } from './rows.ts';

/** Where the page is, and who may see it. The route keys of other plugins apply too. */
export interface PageRoute extends Partial<RouteKeys> {
  readonly route: string;
  /** At least one, because the page shows errors and removes jobs. */
  readonly filters: readonly string[];
  readonly name?: string;
}

const SHOWN = 100;
const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; frame-ancestors 'none'";

export function mountPage(app: Application, route: PageRoute): void {
  if (!route?.filters?.length) {
    const message =
      "The page of jobs needs a filter that guards it: mountPage({ route, filters: ['admin'] }).";
    throw new NeuronError('E_INVALID_ARGUMENT', message);
  }
  app.route({ ...route, method: ['GET', 'POST'] }, async (request) => {
    if (request.method === 'POST') return change(request);
    const token = route.filters.includes('csrf') ? request.session.csrfToken() : undefined;
    return new HttpResponse(200, String(await page(app, token)))
      .header('content-type', 'text/html; charset=utf-8')
      .header('cache-control', 'no-store')
      .header('content-security-policy', POLICY);
  });
}

async function change({ app, body, path }: Request): Promise<HttpResponse> {
  const { retry, discard } = Object(body);
  if (typeof retry === 'string') await app.jobs.retry(retry);
  else if (typeof discard === 'string') await app.jobs.discard(discard);
  else throw new BadRequest('Send the id of a job as "retry" or as "discard".');
  return redirect(path);
}

async function page({ jobs }: Application, token: string | undefined): Promise<SafeHtml> {
  const [queues, failed, delayed] = await Promise.all([
    jobs.queues(),
    jobs.list({ state: 'failed', limit: SHOWN, inputs: false }),
    jobs.list({ state: 'delayed', limit: SHOWN, inputs: false }),
  ]);
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Jobs</title>
<style>
  :root { color-scheme: light dark; font-family: system-ui, sans-serif; margin: 1rem 2rem; }
  table { border-collapse: collapse; }
  th, td { padding: 0.4rem 1rem 0.4rem 0; border-bottom: 1px solid #8886; text-align: left; vertical-align: top; }
  pre { white-space: pre-wrap; overflow-wrap: anywhere; }
</style>
<h1>Jobs</h1>
<h2>Queues</h2>
${table(queueRows(queues))}
<form method="post">
${token && html`<input type="hidden" name="csrf_token" value="${token}">`}
<h2>Failed</h2>
${jobTable(failed, 'Retry')}
<h2>Delayed</h2>
${jobTable(delayed, 'Run now')}
</form>
</html>`;
}

function jobTable(jobs: readonly ListedJob[], retryLabel: string): SafeHtml {
  if (jobs.length === 0) return html`<p>None.</p>`;
  const controls = jobs.map(
    ({ id, error }) => html`<td>
<button name="retry" value="${id}">${retryLabel}</button>
<button name="discard" value="${id}">Discard</button>
${error && html`<details><summary>Stack</summary><pre>${error}</pre></details>`}
</td>`,
  );
  const more = jobs.length === SHOWN ? html`<p>Only the first ${SHOWN} are shown.</p>` : '';
  return html`${table(jobRows(jobs), controls)}${more}`;
}

function table([headings = [], ...rows]: Rows, lastCells: readonly SafeHtml[] = []): SafeHtml {
  return html`<table>
<tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr>
${rows.map((row, index) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}${lastCells[index]}</tr>\n`)}</table>`;
}
