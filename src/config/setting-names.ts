import { SECTIONS } from './sections/index.ts';
import { EnvironmentSource } from './sources/environment-source.ts';
import { findIn, type SettingSource } from './sources/setting-source.ts';
import { variableName } from './variable-name.ts';

/** The framework's sections and those that a source lists. A variable never makes a section. */
export function sectionsOf(sources: readonly SettingSource[]): string[] {
  const listed = sources.toReversed().flatMap((source) => [...(source.sections?.() ?? [])]);
  return [...new Set([...Object.keys(SECTIONS), ...listed])];
}

/** The keys that sources list for a section, then those that only a variable sets. */
export function keysOf(sources: readonly SettingSource[], section: string): string[] {
  const listed = sources.toReversed().flatMap((source) => [...(source.keys?.(section) ?? [])]);
  const keys = [...new Set(listed)];
  const prefix = `${variableName(section)}_`;
  const isMap = (key: string): boolean =>
    sources.some((source) => findIn(source, section, key)?.node.kind === 'map');
  // APP_LIMIT_WINDOW belongs to `app_limit`, and MAIL_SMTP_HOST to the map `mail.smtp`.
  const longerPrefixes = [
    ...sectionsOf(sources).map((name) => `${variableName(name)}_`),
    ...keys.filter(isMap).map((key) => `${variableName(section, key)}_`),
  ].filter((other) => other.length > prefix.length);
  const taken = new Set(keys.map((key) => variableName(section, key)));
  const unlisted = sources
    .flatMap((source) => (source instanceof EnvironmentSource ? [...source.variableNames()] : []))
    .filter((name) => name.startsWith(prefix) && !taken.has(name))
    .filter((name) => !longerPrefixes.some((other) => name.startsWith(other)))
    .map((name) => name.slice(prefix.length).toLowerCase())
    .filter((key) => sources.some((source) => findIn(source, section, key)));
  return [...new Set([...keys, ...unlisted])];
}
