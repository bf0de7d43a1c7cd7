import { setting, type ValuesOf } from '../setting.ts';

export const viewsSection = {
  path: setting.string('The folder of the templates, under the base path.', { default: 'views' }),
  keep_line_breaks: setting.boolean(
    'Whether a tag that prints keeps the line break after it. New applications set it.',
    { default: false },
  ),
  response: setting.string(
    'The view type for the data that actions return, where no route or group names one. By default, JSON.',
  ),
  markdown_max_length: setting.integer(
    'The most characters that `markdown(text)` formats. Longer text is shown as plain text.',
    { default: 500_000 },
  ),
  markdown_max_depth: setting.integer(
    'The deepest nesting that `markdown(text)` formats. Deeper text is shown as plain text.',
    { default: 32, min: 1, max: 500 },
  ),
  markdown_max_time: setting.integer(
    'The most milliseconds that `markdown(text)` spends on a text before showing it as plain text.',
    { default: 1000, min: 1, max: 600_000 },
  ),
};

export type ViewsSettings = ValuesOf<typeof viewsSection>;
