import type { Position, Problems } from '../support/errors/problems.ts';
import { MapReader } from '../support/yaml/map-reader.ts';
import { isBlank, itemsOf, type YamlEntry, type YamlNode } from '../support/yaml/node.ts';
import { readYamlFile } from '../support/yaml/read-yaml.ts';

/** A name in the file, and its place. */
export interface Named {
  readonly text: string;
  readonly at: Position;
}

export interface DeclaredListener {
  readonly class: Named;
  readonly method: Named | undefined;
  readonly remote: boolean;
  readonly queued?: boolean;
}

export interface DeclaredEvent {
  readonly event: Named;
  /** Whether the file calls it a class. A bare key may also be a name that `emit` is given. */
  readonly isClass: boolean;
  readonly listeners: readonly DeclaredListener[];
}

/** Reads the three shapes of a listener file into one. */
export function readListenerFile(file: string, problems: Problems): DeclaredEvent[] {
  const root = problems.attempt(() => readYamlFile(file));
  if (!root || isEmpty(root)) return [];
  if (root.kind !== 'map') {
    problems.error(root.at, 'a listener file must start with "listeners:" or "events:".');
    return [];
  }
  const reader = new MapReader(root, 'listener file', problems);
  reader.allowOnly(['listeners', 'events']);
  return [...root.entries].flatMap(([part, { node }]) => {
    const read = part === 'listeners' ? readByName : part === 'events' ? readLabelled : undefined;
    if (!read || isEmpty(node)) return [];
    const entries = reader.child(part)?.map.entries ?? [];
    return [...entries].flatMap(([key, entry]) => read(key, entry, problems) ?? []);
  });
}

function isEmpty(node: YamlNode): boolean {
  return isBlank(node) || (node.kind === 'list' && node.items.length === 0);
}

/** `UserCreated: [SendWelcome]`, or `http_404: { class: Alarm, method: ring }`. */
function readByName(name: string, { at, node }: YamlEntry, problems: Problems): DeclaredEvent {
  const listeners = readListeners(node, `event "${name}"`, problems);
  return { event: { text: name, at }, isClass: false, listeners };
}

/** `user.created: { class: UserCreated, listeners: [SendWelcome] }`. */
function readLabelled(
  label: string,
  { at, node }: YamlEntry,
  problems: Problems,
): DeclaredEvent | undefined {
  const subject = `event "${label}"`;
  if (isEmpty(node)) return undefined;
  if (node.kind !== 'map') {
    problems.error(at, `${subject} must have the keys "class" and "listeners".`);
    return undefined;
  }
  const reader = new MapReader(node, subject, problems);
  reader.allowOnly(['class', 'listeners']);
  const event = reader.scalar('class');
  const listeners = readListeners(reader.node('listeners'), subject, problems);
  return { event: event ?? { text: label, at }, isClass: event !== undefined, listeners };
}

function readListeners(
  node: YamlNode | undefined,
  subject: string,
  problems: Problems,
): DeclaredListener[] {
  return itemsOf(node).flatMap((item): DeclaredListener | DeclaredListener[] => {
    if (isBlank(item)) return [];
    if (item.kind === 'scalar') return { class: item, method: undefined, remote: false };
    if (item.kind === 'list') return readListeners(item, subject, problems);
    const reader = new MapReader(item, subject, problems);
    reader.allowOnly(['class', 'method', 'remote', 'queued']);
    const name = reader.scalar('class');
    if (!name) return reader.report(item.at, 'a listener needs a "class".') ?? [];
    return {
      class: name,
      method: reader.scalar('method'),
      remote: reader.boolean('remote') ?? false,
      queued: reader.boolean('queued'),
    };
  });
}
