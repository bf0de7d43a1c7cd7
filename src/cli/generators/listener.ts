import { join } from 'node:path';
import { referenceTo } from '../../application/loading/class-index.ts';
import { FRAMEWORK_EVENTS, findFrameworkEvent } from '../../events/framework-names.ts';
import { readListenerFile } from '../../events/listener-file.ts';
import { findConfigFile } from '../../support/config-file.ts';
import { didYouMean } from '../../support/errors/suggest.ts';
import { readYaml, setInYaml } from './files/edit-yaml.ts';
import { specifier } from './files/imports.ts';
import { render } from './files/template.ts';
import { cannotName, checkClassName, parseName } from './names.ts';
import { quoted, refuse } from './refuse.ts';
import type { Target } from './target.ts';

const LISTENER_FILES = ['event-listeners.yaml', 'event-listeners.yml', 'events.yaml', 'events.yml'];

interface HeardEvent {
  readonly name: string;
  readonly reference: string;
  /** None for an event of the framework. */
  readonly file?: string;
}

/** A listener class, and its line in the listener file if an event is named. */
export async function planListener(
  target: Target,
  typed: string,
  typedEvent: string | undefined,
): Promise<void> {
  const { plan, project } = target;
  const name = parseName(typed, 'a listener');
  checkClassName(name, 'a listener');
  const folder = project.settings.get('events', 'listeners_path');
  const file = join(target.app('..'), folder, `${name.path}.ts`);
  const heard = typedEvent === undefined ? undefined : await findEvent(target, typedEvent);
  if (heard?.name === name.pascal) cannotName(typed, 'a listener', 'its event has that name');

  const event = heard && { name: heard.name, from: heard.file && specifier(file, heard.file) };
  plan.create(file, render('single/listener.ts', { name, event }));
  if (heard) subscribe(target, heard.reference, name.reference);
  else plan.notes.push('It hears nothing until config/event-listeners.yaml names it.');
}

async function findEvent(target: Target, typed: string): Promise<HeardEvent> {
  const classes = await target.classes('events');
  const [own] = classes.find(parseName(typed, 'an event').reference);
  if (own) return { name: own.name, reference: referenceTo(own), file: own.file.path };
  const builtIn = findFrameworkEvent(typed);
  if (builtIn) return { name: builtIn.name, reference: builtIn.name };
  const known = [...classes.references(), ...FRAMEWORK_EVENTS.map(({ name }) => name)];
  const hint = didYouMean(typed, known) || ' Write it first, with event:generate.';
  return refuse(`There is no event ${quoted(typed)}.${hint}`);
}

function subscribe({ project, plan }: Target, event: string, listener: string): void {
  const { configDir, problems } = project;
  const existing = findConfigFile(configDir, LISTENER_FILES, problems);
  if (existing) readListenerFile(existing, problems);
  problems.throwIfAny('E_GENERATOR');

  plan.edit(existing ?? join(configDir, 'event-listeners.yaml'), (text) => {
    const root = readYaml(text) as { listeners?: Record<string, unknown> } | null;
    const current = root?.listeners?.[event] ?? undefined;
    const listeners = [current ?? []].flat();
    if (listeners.includes(listener)) return text;
    return Array.isArray(current)
      ? setInYaml(text, ['listeners', event, current.length], listener)
      : setInYaml(text, ['listeners', event], [...listeners, listener]);
  });
}
