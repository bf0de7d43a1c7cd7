import { CacheStorageFactory, ModelCreated } from 'neuron-mvc';
import { describe, expect, it } from 'vitest';
import { bootApp, bootError } from '../helpers/boot-app.ts';
import { tempFolder } from '../helpers/temp-folder.ts';

describe('a mistake in plain JavaScript', () => {
  it('is refused at the call, with the right form', async () => {
    const app: any = await bootApp({});

    expect(() => app.onShutdown('mailer', () => {})).toThrow('onShutdown(() =>');
    expect(() => app.addReadinessCheck(() => true)).toThrow('addReadinessCheck(name,');
    expect(() => app.registry.factory('rate', 5)).toThrow('factory(key, () =>');
    expect(() => app.events.registerBroadcaster(class {})).toThrow('broadcast(event, name)');
    expect(() => app.events.addListener(ModelCreated, () => {}, { of: 'Post' })).toThrow(
      'the class itself',
    );
    expect(() => app.settings.get('mail.host')).toThrow("get('mail', 'host')");
  });

  it.each(['file', 'memory'])('is refused by the %s storage', async (name) => {
    const factory: any = new CacheStorageFactory({}, tempFolder());
    const storage = await factory.create(name);

    await expect(storage.write('key', 'text', 60)).rejects.toThrow('bytes and seconds');
    await expect(storage.write('key', Buffer.from('text'))).rejects.toThrow('bytes and seconds');
    await expect(factory.create(`${name}s`)).rejects.toThrow('file, redis or memory');
  });
});

it('gives the line of a framework event that does not exist', async () => {
  const settings = 'events:\n  log_framework_events: [http_405]';
  expect(await bootError({ 'config/neuron.yaml': settings })).toMatch(
    /neuron\.yaml:2:\d+ .*http_405/,
  );
});
