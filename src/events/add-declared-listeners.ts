import type { Problems } from '../support/errors/problems.ts';
import { didYouMean } from '../support/errors/suggest.ts';
import type { Emitter } from './emitter.ts';
import { type EventClass, eventNameOf, nameKey } from './event-name.ts';
import { FRAMEWORK_EVENTS, findFrameworkEvent } from './framework-names.ts';
import type { DeclaredEvent, DeclaredListener, Named } from './listener-file.ts';

type Kind = 'event' | 'listener';

/** Finds the classes in `app/events/` and `app/listeners/`. */
export interface ClassFinder {
  findClass(kind: Kind, reference: string): Promise<EventClass | undefined>;
  classNames(kind: Kind): Promise<string[]>;
}

/** `UserCreated` and `App\Events\Paid` name classes; `user.created` need not. */
const CLASS_NAME = /^\p{Lu}[\p{L}\d]*$|\\/u;

export async function addDeclaredListeners(
  emitter: Pick<Emitter, 'subscribe'>,
  declared: readonly DeclaredEvent[],
  classes: ClassFinder,
  problems: Problems,
): Promise<void> {
  for (const each of declared) {
    const event = await findEvent(each, classes, problems);
    for (const listener of each.listeners) {
      const Class = await findListener(listener, classes, problems);
      const { method, remote, queued } = listener;
      if (event && Class) emitter.subscribe(event, Class, { method: method?.text, remote, queued });
    }
  }
}

async function findEvent(
  { event, isClass }: DeclaredEvent,
  classes: ClassFinder,
  problems: Problems,
): Promise<EventClass | string | undefined> {
  const { text, at } = event;
  const isFramework = findFrameworkEvent(text) !== undefined;
  // As a name, so that `ViewCacheHitEvent` keeps its narrower meaning.
  if (isFramework && /^\\?Neuron\\/.test(text)) return text;
  const Class = await classes.findClass('event', text);
  if (Class || isFramework) return Class ?? text;

  const references = await classes.classNames('event');
  const own = await Promise.all(references.map((name) => classes.findClass('event', name)));
  const names = own.flatMap((type) => (type ? [type.name, eventNameOf(type)] : []));
  const isKnownName = names.some((name) => nameKey(name) === nameKey(text));
  if (isKnownName && !isClass) return text;

  const candidates = [...names, ...FRAMEWORK_EVENTS.map(({ name }) => name)];
  if (isClass || CLASS_NAME.test(text)) {
    problems.error(
      at,
      `there is no event class "${text}" in app/events.${hint(event, candidates)}`,
    );
    return undefined;
  }
  const advice = didYouMean(nameKey(text), candidates);
  problems.warn(
    at,
    `no event class is named "${text}"; only emit("${text}") reaches its listeners.${advice}`,
  );
  return text;
}

async function findListener(
  listener: DeclaredListener,
  classes: ClassFinder,
  problems: Problems,
): Promise<EventClass | undefined> {
  const { class: name, method } = listener;
  const Class = await classes.findClass('listener', name.text);
  if (!Class) {
    const advice = hint(name, await classes.classNames('listener'));
    problems.error(name.at, `there is no listener class "${name.text}".${advice}`);
    return undefined;
  }
  const wanted = method?.text ?? 'event';
  if (typeof Class.prototype[wanted] === 'function') return Class;
  const advice = didYouMean(wanted, Object.getOwnPropertyNames(Class.prototype));
  problems.error(
    (method ?? name).at,
    `the listener ${Class.name} has no method "${wanted}".${advice}`,
  );
  return undefined;
}

function hint({ text }: Named, candidates: readonly string[]): string {
  return didYouMean(text.slice(text.lastIndexOf('\\') + 1), candidates);
}
