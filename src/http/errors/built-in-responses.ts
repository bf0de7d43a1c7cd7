import { currentAmbient } from '../../support/ambient.ts';
import { statusTitle } from '../../support/errors/http-error.ts';
import { formatPosition } from '../../support/errors/problems.ts';
import { escapeHtml } from '../../support/text/html.ts';
import { say } from '../../support/wording.ts';
import { HttpResponse } from '../response.ts';
import type { ProblemDetails } from './problem.ts';
import { sourceExcerpt } from './source-excerpt.ts';

const STYLE = `
:root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif }
main { max-width: 52rem; margin: 12vh auto; padding: 0 1.25rem; overflow-wrap: anywhere }
h1 { line-height: 1.2 } h1 span, small { opacity: .7 }
pre { padding: 1rem; overflow-x: auto; border-radius: .5rem; background: #8882; font-size: .85rem }
mark { color: inherit; background: #f443; font-weight: bold }`;

export function problemResponse(problem: ProblemDetails): HttpResponse {
  const response = new HttpResponse(problem.status, JSON.stringify(problem));
  return response.header('content-type', 'application/problem+json; charset=utf-8');
}

/** The page of an application that has none. Given the error, it shows the source of a 5xx. */
export function builtInPage(problem: ProblemDetails, error: unknown): HttpResponse {
  const { status, title, detail, errors = {}, requestId } = problem;
  const messages = Object.entries(errors).flatMap(([path, list]) =>
    list.map((message) => element('li', `${path}: ${message}`)),
  );
  const sections = [
    `<h1><span>${status}</span> ${escapeHtml(title)}</h1>`,
    detail && detail !== title ? element('p', detail) : '',
    messages.length > 0 ? `<ul>${messages.join('')}</ul>` : '',
    status >= 500 && error instanceof Error
      ? source(error) + element('pre', error.stack ?? '')
      : '',
    requestId
      ? `<p>${element('small', say('errors.request_id', { id: requestId }) ?? `Request ${requestId}`)}</p>`
      : '',
  ];
  const language = title === statusTitle(status) ? undefined : currentAmbient()?.locale;
  const page = `<!doctype html>
<html lang="${escapeHtml(language ?? 'en')}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
${element('title', `${status} ${title}`)}
<style>${STYLE}</style>
<main>${sections.join('')}</main>
</html>
`;
  return new HttpResponse(status, page).header('content-type', 'text/html; charset=utf-8');
}

function source(error: Error): string {
  const excerpt = sourceExcerpt(error);
  if (!excerpt) return '';
  const lines = excerpt.lines.map(({ number, text }) => {
    const line = `${String(number).padStart(4)}  ${text}`;
    return number === excerpt.at.line ? element('mark', line) : escapeHtml(line);
  });
  return `${element('h2', formatPosition(excerpt.at))}<pre>${lines.join('\n')}</pre>`;
}

function element(tag: string, text: string): string {
  return `<${tag}>${escapeHtml(text)}</${tag}>`;
}
