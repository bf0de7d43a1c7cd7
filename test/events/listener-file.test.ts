import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CacheHit } from 'neuron-mvc';
import { describe, expect, it } from 'vitest';
import { bootApp, bootError, closeAndReadLog } from '../helpers/boot-app.ts';

const listener = (name: string) => `export class ${name} {
  event(event, app) { app.registry.get('heard').push('${name} ' + event.constructor.name); }
  ring(event, app) { app.registry.get('heard').push('ring ' + event.request.path); }
}`;

const CLASSES = {
  'app/events/user-created.js':
    'export class UserCreated { email = "a@x.test"; password = "hunter2"; }',
  'app/listeners/welcome.js': listener('Welcome'),
  'app/listeners/audit.js': listener('Audit'),
};

async function open(files: Record<string, string>) {
  const app = await bootApp({ ...CLASSES, ...files });
  const heard: string[] = [];
  app.registry.set('heard', heard);
  const { UserCreated } = await import(
    pathToFileURL(join(app.basePath, 'app/events/user-created.js')).href
  );
  return { app, heard, UserCreated };
}

describe('a listener file', () => {
  it.each([
    ['event-listeners.yaml', 'listeners:\n  UserCreated: [Welcome, Audit]'],
    ['events.yaml', 'listeners:\n  user_created: [Welcome, { class: Audit }]'],
    [
      'events.yml',
      "events:\n  signup:\n    class: 'App\\Events\\UserCreated'\n    listeners: ['App\\Listeners\\Welcome', Audit]",
    ],
  ])('named %s adds its listeners in order', async (name, yaml) => {
    const { app, heard, UserCreated } = await open({ [`config/${name}`]: yaml });
    await app.events.emit(new UserCreated());
    expect(heard).toEqual(['Welcome UserCreated', 'Audit UserCreated']);
    expect(await closeAndReadLog(app)).toEqual([]);
  });

  it("may name a method, and one of the framework's events", async () => {
    const { app, heard } = await open({
      'config/events.yaml': 'listeners:\n  http_404: { class: Audit, method: ring }',
    });
    await app.inject('/missing');
    await app.events.drain();
    expect(heard).toEqual(['ring /missing']);
  });

  it("understands Neuron's class names", async () => {
    const { app, heard } = await open({
      'config/events.yaml': String.raw`events:
  a: { class: 'Neuron\Mvc\Events\ViewCacheHitEvent', listeners: [Audit] }
  b: { class: 'Neuron\Mvc\Events\RequestReceivedEvent', listeners: [Welcome] }
  c: { class: 'Neuron\Mvc\Events\RateLimitExceededEvent', listeners: [] }`,
    });
    await app.events.emit(new CacheHit('page', 'k'));
    await app.events.emit(new CacheHit('view', 'k'));
    await app.inject('/missing');
    expect(heard).toEqual(['Audit CacheHit', 'Welcome RequestReceived']);
  });

  it('finds listeners under events.listeners_path', async () => {
    const { app, heard, UserCreated } = await open({
      'config/neuron.yaml': 'events: { listeners_path: app/hooks }',
      'config/events.yaml': 'listeners: { UserCreated: Moved }',
      'app/hooks/moved.js': listener('Moved'),
    });
    await app.events.emit(new UserCreated());
    expect(heard).toEqual(['Moved UserCreated']);
  });

  it.each([
    '',
    '# nothing yet',
    'listeners:',
    'events: []',
    'listeners: { UserCreated: [], http_404: }',
  ])('may be %j', async (yaml) => {
    const { app, UserCreated } = await open({ 'config/events.yaml': yaml });
    expect(app.events.wants(UserCreated)).toBe(false);
    expect(await closeAndReadLog(app)).toEqual([]);
  });

  it('stops boot with every mistake and its line', async () => {
    const message = await bootError({
      ...CLASSES,
      'config/events.yaml': `listeners:
  UserCraeted: [Welcom]
  http_404: { class: Audit, method: rign }
  http_500: { method: ring }
events:
  paid: { class: Paid, listners: [Audit] }`,
    });
    for (const line of [
      ':2:3  there is no event class "UserCraeted" in app/events. Did you mean "UserCreated"?',
      ':2:17  there is no listener class "Welcom". Did you mean "Welcome"?',
      ':3:37  the listener Audit has no method "rign". Did you mean "ring"?',
      ':4:13  event "http_500": a listener needs a "class".',
      ':6:18  there is no event class "Paid" in app/events.',
      ':6:24  event "paid": unknown key "listners". Did you mean "listeners"?',
    ]) {
      expect(message).toContain(`events.yaml${line}`);
    }
  });

  it('warns of listeners that may never be reached', async () => {
    const { app, heard } = await open({
      'config/events.yaml': 'listeners:\n  user.craeted: { class: Audit, remote: true }',
    });
    await app.events.emit('user.craeted');
    expect(heard).toEqual(['Audit Object']);
    expect((await closeAndReadLog(app)).map(({ msg }) => msg)).toEqual([
      expect.stringMatching(
        /:2:3 {2}no event class is named "user.craeted".* Did you mean "UserCreated"\?/,
      ),
      expect.stringContaining(
        'Audit hears no other instance until events.broadcasters lists redis',
      ),
    ]);
  });
});

describe('the log broadcaster', () => {
  it("writes the application's events, and the framework's that are named, without secrets", async () => {
    const { app, UserCreated } = await open({
      'config/neuron.yaml': 'events: { broadcasters: [log], log_framework_events: [http_404] }',
    });
    await app.events.emit(new UserCreated());
    await app.inject('/missing');
    expect(await closeAndReadLog(app)).toMatchObject([
      { event: 'UserCreated', data: { email: 'a@x.test', password: '***' } },
      { event: 'Http404', data: { request: { path: '/missing' } } },
    ]);
  });

  it('refuses names that mean nothing', async () => {
    const message = await bootError({
      'config/neuron.yaml': 'events: { broadcasters: [lgo], log_framework_events: [CacheHti] }',
    });
    expect(message).toMatch(/events.broadcasters must be one of log, redis. Did you mean "log"\?/);
    expect(message).toMatch(/no event "CacheHti". Did you mean "CacheHit"\?/);
  });
});
