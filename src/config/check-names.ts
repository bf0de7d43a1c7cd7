import type { Problems } from '../support/errors/problems.ts';
import { closest, didYouMean } from '../support/errors/suggest.ts';
import { isBlank } from '../support/yaml/node.ts';
import { definitionOf, type PluginSections, SECTIONS, sectionNamed } from './sections/index.ts';
import { sectionsOf } from './setting-names.ts';
import { EnvironmentSource } from './sources/environment-source.ts';
import type { SettingSource } from './sources/setting-source.ts';
import { TreeSource } from './sources/tree-source.ts';
import { variableName } from './variable-name.ts';

/** Keys of PHP Neuron's samples that no spelling hint would lead to ours. */
const OTHER_NAMES = new Map([['cache.driver', 'storage']]);

/** Reports names that look like mistakes, because a misspelt setting otherwise does nothing. */
export function checkNames(
  sources: readonly SettingSource[],
  problems: Problems,
  ofPlugins: PluginSections = new Map(),
): void {
  const sections = [...sectionsOf(sources), ...ofPlugins.keys()];
  for (const source of sources.toReversed()) {
    if (source instanceof EnvironmentSource) checkVariables(source, sections, ofPlugins, problems);
    if (!(source instanceof TreeSource)) continue;
    for (const name of source.sections()) checkSection(source, name, ofPlugins, problems);
  }
}

function checkSection(
  source: TreeSource,
  name: string,
  ofPlugins: PluginSections,
  problems: Problems,
): void {
  const section = source.findSection(name);
  if (!section || isBlank(section.node)) return;
  const definitions = sectionNamed(name, ofPlugins);
  const keys = [...source.keys(name)];
  if (section.node.kind !== 'map') {
    const message = `"${name}" must be a section, with its keys indented below it.`;
    if (definitions) problems.error(section.at, message);
    // Compose's convention for a value that is only there to carry an anchor.
    else if (!name.startsWith('x-')) problems.warn(section.at, `${message} It is ignored.`);
  } else if (definitions) {
    for (const key of keys.filter((each) => !Object.hasOwn(definitions, each))) {
      const ours = OTHER_NAMES.get(`${name}.${key}`);
      const advice = ours ? ` Write "${ours}".` : didYouMean(key, Object.keys(definitions));
      problems.warn(source.find(name, key)?.at, `unknown setting "${name}.${key}".${advice}`);
    }
  } else {
    const meant = closest(name, [...Object.keys(SECTIONS), ...ofPlugins.keys()]);
    if (meant && keys.some((key) => definitionOf(meant, key.toLowerCase(), ofPlugins))) {
      problems.warn(section.at, `unknown section "${name}". Did you mean "${meant}"?`);
    }
  }
}

function checkVariables(
  source: EnvironmentSource,
  sections: string[],
  ofPlugins: PluginSections,
  problems: Problems,
): void {
  const owners = sections.toSorted((a, b) => b.length - a.length);
  for (const variable of source.variableNames()) {
    const at = source.findVariable(variable)?.at;
    // A `.env` file is read for settings alone, so there a name in lower case is a slip.
    const upper = at?.file ? variable.toUpperCase() : variable;
    const meant = nearestVariable(upper, owners, ofPlugins) ?? upper;
    if (meant !== variable) problems.warn(at, `${variable} sets nothing. Did you mean ${meant}?`);
  }
}

/** Only near misses: other programs' variables share our prefixes, as SERVER_SOFTWARE does. */
function nearestVariable(
  variable: string,
  sections: string[],
  ofPlugins: PluginSections,
): string | undefined {
  const section = sections.find((name) => variable.startsWith(`${variableName(name)}_`));
  if (section === undefined) return undefined;
  const key = variable.slice(variableName(section).length + 1).toLowerCase();
  const meant = closest(key, Object.keys(sectionNamed(section, ofPlugins) ?? {}));
  return meant && variableName(section, meant);
}
