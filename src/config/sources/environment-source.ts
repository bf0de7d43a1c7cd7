import { type Position, Problems } from '../../support/errors/problems.ts';
import { readTextFile } from '../../support/text/text-file.ts';
import type { YamlNode } from '../../support/yaml/node.ts';
import { untypedScalar } from '../own-value.ts';
import { definitionOf } from '../sections/index.ts';
import { variableName } from '../variable-name.ts';
import { readAssignments } from './assignments.ts';
import { type Written, WrittenSource } from './setting-source.ts';

export type Variables = Readonly<Record<string, string | undefined>>;

/** Tools set this one, so it yields to a settings file; `loadSettings` reads it last. */
export const FALLBACK_VARIABLE = 'NODE_ENV';

/** Kubernetes sets `DATABASE_PORT=tcp://10.0.0.1:5432` for a service that is named `database`. */
const SERVICE_LINK = /_PORT=(?:tcp|udp|sctp):\/\/\S+:\d+$/;

/** Settings from variables named `<SECTION>_<KEY>`. An empty variable counts as unset. */
export class EnvironmentSource extends WrittenSource {
  readonly #variables = new Map<string, Written>();

  constructor(variables: Variables = process.env) {
    super();
    for (const [name, text] of Object.entries(variables)) {
      if (text === undefined || SERVICE_LINK.test(`${name}=${text}`)) continue;
      this.#add(name, untypedScalar(String(text), {}), {});
    }
  }

  /** Reads a `.env` file, and leaves `process.env` as it is. */
  static fromFile(file: string): EnvironmentSource {
    const source = new EnvironmentSource({});
    const problems = new Problems();
    const firstLines = new Map<string, number | undefined>();
    for (const line of readAssignments(readTextFile(file), file, 'env', problems)) {
      if ('section' in line) continue;
      const { at, key, node } = line;
      const first = firstLines.get(key);
      if (first)
        problems.error(at, `duplicate variable ${key}; it is already set on line ${first}.`);
      firstLines.set(key, first ?? at.line);
      source.#add(key, node, at);
    }
    problems.throwIfAny('E_INVALID_SETTINGS');
    return source;
  }

  /** `aliases` are the other variables that set the key. */
  find(
    section: string,
    key: string,
    aliases = definitionOf(section, key)?.variables ?? [],
  ): Written | undefined {
    return [variableName(section, key), ...aliases.filter((name) => name !== FALLBACK_VARIABLE)]
      .map((name) => this.#variables.get(name))
      .find(Boolean);
  }

  findVariable(name: string): Written | undefined {
    return this.#variables.get(name);
  }

  variableNames(): Iterable<string> {
    return this.#variables.keys();
  }

  #add(variable: string, node: YamlNode, at: Position): void {
    if (node.kind === 'scalar' && node.text.trim() === '') return;
    this.#variables.set(variable, { node, at, variable });
  }
}
