import type { HtmlToTextOptions } from 'html-to-text';

const ONE_LINE = { leadingLineBreaks: 1, trailingLineBreaks: 1 };

/** The library's defaults would wrap links, print headings in capitals and join a row's cells. */
const OPTIONS: HtmlToTextOptions = {
  wordwrap: false,
  limits: { maxInputLength: Number.POSITIVE_INFINITY },
  formatters: {
    alternativeText: (image, _walk, builder) => builder.addInline(image.attribs?.alt ?? ''),
  },
  selectors: [
    { selector: 'a', options: { hideLinkHrefIfSameAsText: true, linkBrackets: false } },
    { selector: 'img', format: 'alternativeText' },
    { selector: 'title', format: 'skip' },
    ...['td', 'th'].map((selector) => ({ selector, format: 'block', options: ONE_LINE })),
    ...[1, 2, 3, 4, 5, 6].map((level) => ({
      selector: `h${level}`,
      options: { uppercase: false },
    })),
  ],
};

export async function toPlainText(markup: string): Promise<string> {
  const { convert } = await import('html-to-text');
  return convert(markup, OPTIONS);
}
