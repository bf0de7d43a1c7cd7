/** What RFC 5646, section 4.4.1, asks every implementation to hold. */
const MAX_TAG_LENGTH = 35;

/** `pt-BR` for `pt_br`. Undefined for what is no language tag. */
export function canonicalTag(written: string): string | undefined {
  // Intl would also take a word such as "german" for a language.
  if (written.length > MAX_TAG_LENGTH || !/^[a-z]{2,3}(?:[-_]|$)/i.test(written)) return undefined;
  try {
    return new Intl.Locale(written.replaceAll('_', '-')).baseName;
  } catch {
    return undefined;
  }
}

/** `de-AT`, then `de`. */
export function lineageOf(tag: string): string[] {
  const parts = tag.split('-');
  return parts.map((_, index) => parts.slice(0, parts.length - index).join('-'));
}

export function languageOf(tag: string): string {
  return tag.replace(/-.*/, '');
}

/** Two tags with the same of this can be read by the same people: `zh-Hant` for `zh-TW`. */
export function writingOf(tag: string): string {
  const { language, script } = new Intl.Locale(tag).maximize();
  // Browsers ask for Norwegian as nb or nn, and applications offer it as no.
  return `${/^n[bn]$/.test(language) ? 'no' : language}-${script}`;
}
