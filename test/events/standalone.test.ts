import { EventEmitter } from 'node:events';
import { Emitter } from 'neuron-mvc';
import { expect, it, onTestFinished, vi } from 'vitest';

class Paid {}
class Till {}
class SelfServiceTill extends Till {}

function spyOnConsole() {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  return logged;
}

it('works with no application, and writes failures to the console', async () => {
  const logged = spyOnConsole();
  const [events, heard] = [new Emitter(), vi.fn()];
  events.addListener(Paid, () => Promise.reject(new Error('boom')));
  events.addListener(Paid, { event: heard });
  await events.emit(new Paid());

  expect(heard).toHaveBeenCalledExactlyOnceWith(new Paid(), undefined);
  expect(logged.mock.calls).toEqual([
    [{ err: new Error('boom') }, expect.stringContaining('Paid')],
  ]);
});

it('tells a broadcaster of each listener, earlier ones too, and runs each once', async () => {
  const events = new Emitter();
  const [early, late] = [vi.fn(), vi.fn()];
  const broadcaster = { broadcast: vi.fn(), addListener: vi.fn(), removeListener: vi.fn() };
  events.addListener(Paid, early);
  events.registerBroadcaster(broadcaster);
  events.registerBroadcaster(broadcaster);
  events.addListener('order.sent', late);
  events.removeListener('order.sent', late);
  events.removeListener('order.sent', late);
  await events.emit(new Paid());

  expect(broadcaster.addListener.mock.calls).toEqual([
    ['Paid', early],
    ['order.sent', late],
  ]);
  expect(broadcaster.removeListener.mock.calls).toEqual([['order.sent', late]]);
  expect(early).toHaveBeenCalledOnce();
});

it('keeps a listener that a broadcaster fails on', async () => {
  const logged = spyOnConsole();
  const [events, heard] = [new Emitter(), vi.fn()];
  events.registerBroadcaster({ broadcast() {}, addListener: () => Promise.reject(new Error()) });
  events.addListener(Paid, heard);
  await events.emit(new Paid());
  await events.drain();

  expect(heard).toHaveBeenCalledOnce();
  expect(logged).toHaveBeenCalledOnce();
});

it("leaves alone the addListener that a broadcaster has from Node's EventEmitter", async () => {
  class Bus extends EventEmitter {
    broadcast(event: object, name: string) {
      this.emit(name, event);
    }
  }
  const [events, heard] = [new Emitter(), vi.fn()];
  events.registerBroadcaster(new Bus());
  events.addListener(Paid, heard);
  await events.emit(new Paid());
  expect(heard).toHaveBeenCalledOnce();
});

it("leaves alone an inherited removeListener beside an addListener of the broadcaster's own", async () => {
  const logged = spyOnConsole();
  const bus = Object.assign(new EventEmitter(), { broadcast() {}, addListener: vi.fn() });
  const [events, listener] = [new Emitter(), { event() {} }];
  events.registerBroadcaster(bus);
  events.addListener(Paid, listener);
  events.removeListener(Paid, listener);
  await events.drain();

  expect(bus.addListener).toHaveBeenCalledOnce();
  expect(logged).not.toHaveBeenCalled();
});

it('lets a listener hear only the source that emit names: a class, a subclass or an instance', async () => {
  const events = new Emitter();
  const heard: object[] = [];
  events.addListener('Paid', (event) => heard.push(event), { of: Till });
  const paid = Object.freeze(new Paid());

  await events.emit(paid);
  await events.emit(paid, { source: Paid });
  expect(heard).toEqual([]);
  await events.emit(paid, { source: Till });
  await events.emit(paid, { source: new SelfServiceTill() });
  await events.emit('paid', { source: 'web' }, { source: SelfServiceTill });
  expect(heard).toEqual([paid, paid, { source: 'web' }]);
});
