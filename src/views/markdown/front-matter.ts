import type { YamlNode } from '../../support/yaml/node.ts';
import { parseYaml } from '../../support/yaml/read-yaml.ts';

const BETWEEN_RULES = /^---[ \t]*\n(?:[\s\S]*?\n)??(?=---[ \t]*(?:\n|$))/;
/** As settings are named. What starts so is meant as YAML, and a mistake in it is reported. */
const STARTS_WITH_KEY = /^---\s*\n(?:#.*\n+)*[a-z_][\w-]*:\s/;
/** `Note: …` below a blank line or a heading, and `Read this: …` anywhere. */
const READS_AS_PROSE = /^---[ \t]*\n(?:(?:[ \t]*\n|#.*\n)+\p{Lu}|\p{Lu}[^:\s]* )/u;

/** Parts a page into its front matter and its text. Prose between two rules stays in the text. */
export function splitFrontMatter(source: string, file: string): [YamlNode | undefined, string] {
  const [head] = BETWEEN_RULES.exec(source) ?? [];
  if (head === undefined || READS_AS_PROSE.test(head)) return [undefined, source];
  const text = source.slice(head.length + '---'.length);
  if (head.trim() === '---') return [undefined, text];
  try {
    // The opening `---` is valid YAML, so parsing it too keeps the line numbers true.
    const node = parseYaml(head, file);
    return node.kind === 'map' ? [node, text] : [undefined, source];
  } catch (error) {
    if (STARTS_WITH_KEY.test(head)) throw error;
    return [undefined, source];
  }
}
