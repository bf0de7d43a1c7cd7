import { words } from '../support/text/naming.ts';

/** `('mail', 'apiKey')` gives `MAIL_API_KEY`. */
export function variableName(...path: string[]): string {
  return path.flatMap(words).join('_').toUpperCase();
}
