import { type Position, Problems } from '../../support/errors/problems.ts';
import { readTextFile } from '../../support/text/text-file.ts';
import type { YamlEntry, YamlNode } from '../../support/yaml/node.ts';
import { readAssignments } from './assignments.ts';
import { TreeSource } from './tree-source.ts';

/** The settings in an INI file: `[section]`, then `key = value`, or `key[] = item` for a list. */
export class IniSource extends TreeSource {
  constructor(file: string) {
    super(readIniFile(file));
  }
}

function readIniFile(file: string): YamlNode {
  const problems = new Problems();
  const sections = new Map<string, YamlEntry & { node: { entries: Map<string, YamlEntry> } }>();
  let entries: Map<string, YamlEntry> | undefined;
  for (const line of readAssignments(readTextFile(file), file, 'ini', problems)) {
    const { at } = line;
    if ('section' in line) {
      entries = sections.get(line.section)?.node.entries ?? new Map<string, YamlEntry>();
      sections.set(line.section, { at, node: { kind: 'map', at, entries } });
    } else if (entries) {
      assign(entries, line.key, line.node, at, problems);
    } else {
      problems.error(at, `"${line.key}" is in no section. Put a line such as [server] above it.`);
    }
  }
  problems.throwIfAny('E_INVALID_SETTINGS');
  return { kind: 'map', at: { file }, entries: sections };
}

function assign(
  entries: Map<string, YamlEntry>,
  name: string,
  node: YamlNode,
  at: Position,
  problems: Problems,
): void {
  const key = name.replace(/\[\]$/, '');
  const earlier = entries.get(key);
  if (!earlier) {
    entries.set(key, { at, node: key === name ? node : { kind: 'list', at, items: [node] } });
  } else if (key !== name && earlier.node.kind === 'list') {
    (earlier.node.items as YamlNode[]).push(node);
  } else {
    problems.error(at, `duplicate key "${key}"; it is already set on line ${earlier.at.line}.`);
  }
}
