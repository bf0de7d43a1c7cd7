import { type Application, SafeHtml } from 'neuron-mvc';
import type { Mail, MailOptions } from '../mail.ts';
import { absoluteUrlHelper, withAbsoluteLinks } from './links.ts';
import { toPlainText } from './plain-text.ts';
import { refuse } from './refuse.ts';

type Bodies = Pick<Mail, 'text' | 'html'>;

const VIEW_NAME = /^[\p{L}\p{M}\p{N}_-]+(?:[./][\p{L}\p{M}\p{N}_-]+)*$/u;

/** Runs in the caller's ambient context, so templates see what that holds. */
export async function renderBodies(
  app: Application,
  baseUrl: () => string,
  options: MailOptions,
): Promise<Bodies> {
  const bodies = options.view === undefined ? givenBodies(options) : await viewBodies(app, options);
  if (bodies.html === undefined) return { text: bodies.text ?? '' };
  const html = withAbsoluteLinks(bodies.html, baseUrl);
  return { html, text: bodies.text ?? (await toPlainText(html)) };
}

function givenBodies({ text, html }: MailOptions): Partial<Bodies> {
  const markup = html instanceof SafeHtml ? html.valueOf() : html;
  const given = [text, markup].filter((body) => body !== undefined);
  if (given.length === 0 || given.some((body) => typeof body !== 'string')) {
    refuse('A mail needs a "view", or a string as its "text" or "html".');
  }
  return { text, html: markup };
}

async function viewBodies(
  { views, urlHelper }: Application,
  { view, data, layout, subject, text, html }: MailOptions,
): Promise<Partial<Bodies>> {
  if (text !== undefined || html !== undefined) {
    refuse('A mail takes a "view", or "text" and "html", but not both.');
  }
  if (typeof view !== 'string' || !VIEW_NAME.test(view)) {
    refuse('"view" must be the name of a template in views/mail/, such as "welcome".');
  }
  const page = `mail/${view.replace(/\.eta$/, '')}`;
  const shared = { data, defaults: { subject, urlHelper: absoluteUrlHelper(urlHelper) } };
  const optionalLayout = (suffix: string): string | null | undefined => {
    if (layout === null) return null;
    const name = (layout ?? 'mail') + suffix;
    return views.exists(`layouts/${name}`) ? name : undefined;
  };

  const hasText = views.exists(`${page}.text`);
  // With neither, rendering the HTML gives the error that names the missing file.
  const hasHtml = views.exists(page) || !hasText;
  const htmlView = { ...shared, page, layout: layout ?? optionalLayout('') };
  const textView = { ...shared, page: `${page}.text`, layout: optionalLayout('.text') };
  return {
    html: hasHtml ? await views.render(htmlView) : undefined,
    text: hasText ? await views.render({ ...textView, plainText: true }) : undefined,
  };
}
