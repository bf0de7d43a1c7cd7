import { type Problem, ProblemsError, problemAt } from '../../support/errors/problems.ts';
import { childOf, isBlank, type YamlEntry, type YamlNode } from '../../support/yaml/node.ts';
import { type Written, WrittenSource } from './setting-source.ts';

/** Sections of keys, all read at once. */
export abstract class TreeSource extends WrittenSource {
  protected readonly root: YamlNode;

  constructor(root: YamlNode) {
    super();
    if (root.kind !== 'map' && !isBlank(root)) {
      const problem: Problem = problemAt(root.at, 'settings must be sections, such as "server:".');
      throw new ProblemsError('E_INVALID_SETTINGS', [problem]);
    }
    this.root = root;
  }

  find(section: string, key: string): Written | undefined {
    return entriesOf(childOf(this.root, section)).get(key);
  }

  findSection(section: string): Written | undefined {
    return entriesOf(this.root).get(section);
  }

  sections(): Iterable<string> {
    return entriesOf(this.root).keys();
  }

  keys(section: string): Iterable<string> {
    return entriesOf(childOf(this.root, section)).keys();
  }
}

function entriesOf(node: YamlNode | undefined): ReadonlyMap<string, YamlEntry> {
  return node?.kind === 'map' ? node.entries : new Map();
}
