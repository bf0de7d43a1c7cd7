import { join } from 'node:path';
import { NeuronError } from 'neuron-mvc';
import type { GeneratedText, GeneratorFiles, PluginProject } from 'neuron-mvc/plugin';
import { languageOf, lineageOf } from './locales/tags.ts';
import { Catalogue, UNREPORTED } from './messages/catalogue.ts';
import type { TranslationsSettings } from './settings.ts';

type Project = PluginProject<TranslationsSettings> & { readonly files: GeneratorFiles };

/** One for each run of a generator. */
const catalogues = new WeakMap<Project, Catalogue>();

/** Adds a generator's text to each locale file that it is known for, and gives the call of `t`. */
export function keepGeneratedText(text: GeneratedText, project: Project): string {
  const { configDir, settings, files } = project;
  const catalogue =
    catalogues.get(project) ?? new Catalogue(configDir, settings.locales, UNREPORTED);
  catalogues.set(project, catalogue);
  for (const locale of settings.locales) {
    const isRegion = lineageOf(locale)
      .slice(1)
      .some((each) => settings.locales.includes(each));
    const isDefault = locale === catalogue.defaultLocale;
    const messages = catalogue.of(locale);
    if (messages.has(text.key) || (isRegion && !isDefault)) continue;
    const shipped = messages.get(`neuron.generated.${text.like ?? text.key}`)?.source;
    // What stays missing in the others, `neuron check` lists for the translator.
    const source = shipped ?? (isDefault || languageOf(locale) === 'en' ? text.english : undefined);
    if (source === undefined) continue;
    const [file] = catalogue.filesOf(locale);
    const inTheWay = [...(file?.messages.keys() ?? [])].find(
      (key) => text.key.startsWith(`${key}.`) || key.startsWith(`${text.key}.`),
    );
    if (inTheWay) {
      const message = `The message "${text.key}" cannot be added to ${locale}, where "${inTheWay}" has its place. Rename that one.`;
      throw new NeuronError('E_GENERATOR', message);
    }
    const path = file?.path ?? join(catalogue.folder, `${locale}.yaml`);
    files.setInYaml(path, [...(file?.root ?? []), ...text.key.split('.')], source);
  }
  return callOf(text);
}

function callOf({ key, values = {}, scope }: GeneratedText): string {
  const members = Object.entries(values).map(([name, source]) => `${name}: ${source}`);
  return `${scope}.t('${key}'${members.length > 0 ? `, { ${members.join(', ')} }` : ''})`;
}
