import type { ViewsSettings } from '../config/sections/views.ts';
import { escapeHtml } from '../support/html.ts';

export function renderUserMarkdown(text: string, _settings: ViewsSettings): string {
  return `<p>${escapeHtml(text)}</p>\n`;
}
