import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { ModelCreated } from '../../src/events/database-events.ts';
import { Emitter } from '../../src/events/emitter.ts';
import {
  CacheHit,
  FrameworkEvent,
  Http404,
  RateLimitExceeded,
} from '../../src/events/framework-events.ts';

class OrderPaid {
  cents = 100;
}
class GiftOrderPaid extends OrderPaid {}

const REQUEST = { id: '1', method: 'GET', path: '/', ip: '127.0.0.1', route: undefined };

function open(onError?: (error: unknown, event: object) => unknown) {
  const log = { debug: vi.fn(), info: vi.fn(), warn: vi.fn(), error: vi.fn() };
  const app = { name: 'shop' };
  return { events: new Emitter({ log, app, onError }), log, app };
}

describe('listeners', () => {
  it('run in order, each after the one before has finished, and emit waits for them', async () => {
    const { events } = open();
    const order: string[] = [];
    events.addListener(OrderPaid, () => order.push('first'));
    events.addListener('order.paid', () => nextTurn().then(() => order.push('slow')));
    events.addListener(OrderPaid, () => order.push('last'));
    const emitted = events.emit(new OrderPaid());
    expect(order).toEqual(['first']);
    await emitted;
    expect(order).toEqual(['first', 'slow', 'last']);
  });

  it('may be functions, objects or classes, and get the application', async () => {
    const { events, app } = open();
    const [heard, constructed] = [vi.fn(), vi.fn()];
    class Receipt {
      event = heard;
      constructor(owner: unknown) {
        constructed(owner);
      }
    }
    for (const listener of [heard, { event: heard }, Receipt])
      events.addListener(OrderPaid, listener);
    expect(constructed).not.toHaveBeenCalled();
    await events.emit(new OrderPaid());
    await events.emit(new OrderPaid());
    expect(heard.mock.calls).toEqual(Array(6).fill([new OrderPaid(), app]));
    expect(constructed.mock.calls).toEqual([[app]]);
  });

  it('hear subclasses, but once for an event', async () => {
    const { events } = open();
    const [general, special] = [vi.fn(), vi.fn()];
    for (const target of [OrderPaid, GiftOrderPaid, 'order_paid'])
      events.addListener(target, general);
    events.addListener(GiftOrderPaid, special);
    await events.emit(new GiftOrderPaid());
    await events.emit(new OrderPaid());
    expect([general.mock.calls.length, special.mock.calls.length]).toEqual([2, 1]);
  });

  it('are kept apart when two classes have one name', async () => {
    const { events } = open();
    const Namesake = class OrderPaid {};
    const heard = vi.fn();
    events.addListener(OrderPaid, heard);
    events.addListener(Namesake, heard);
    events.removeListener(Namesake, heard);
    await events.emit(new Namesake());
    expect(heard).not.toHaveBeenCalled();
    await events.emit(new OrderPaid());
    expect(heard).toHaveBeenCalledOnce();
  });

  it('can be removed, even while an event is on its way', async () => {
    const { events } = open();
    const once = vi.fn(() => events.removeListener('order.paid', once));
    const after = vi.fn();
    events.addListener(OrderPaid, once);
    events.addListener(OrderPaid, after);
    await events.emit(new OrderPaid());
    await events.emit(new OrderPaid());
    expect([once.mock.calls.length, after.mock.calls.length]).toEqual([1, 2]);
    expect(events.removeListener(OrderPaid, once)).toBe(false);
  });

  it('can ask for the events of one class and its subclasses', async () => {
    class Post {}
    class Draft extends Post {}
    class User {}
    const { events } = open();
    const heard: string[] = [];
    events.addListener(ModelCreated, ({ model }) => heard.push(model.constructor.name), {
      of: Post,
    });
    for (const model of [new Post(), new User(), new Draft()])
      await events.emit(new ModelCreated(model));
    expect(heard).toEqual(['Post', 'Draft']);
  });

  it('that fail are logged and reported, and stop nothing', async () => {
    const onError = vi.fn(() => Promise.reject(new Error('the hook fails too')));
    const { events, log } = open(onError);
    const [error, last] = [new Error('boom'), vi.fn()];
    class Mailer {
      event() {
        throw error;
      }
    }
    for (const listener of [Mailer, () => Promise.reject(error), last])
      events.addListener(OrderPaid, listener);
    await events.emit(new OrderPaid());
    expect(last).toHaveBeenCalledOnce();
    expect(onError.mock.calls).toEqual(Array(2).fill([error, new OrderPaid()]));
    expect(log.error).toHaveBeenCalledWith({ err: error }, 'Mailer failed on the event OrderPaid');
  });

  it('are refused when they cannot be called, as is an event that is no instance', () => {
    const { events } = open();
    expect(() => events.addListener(OrderPaid, {} as never)).toThrow('A listener must be');
    expect(() => events.addListener(undefined as never, () => {})).toThrow(
      'an event class or a name',
    );
    expect(() => events.emit(OrderPaid)).toThrow('emit takes an instance');
  });
});

describe('names', () => {
  class Renamed {
    static eventName = 'invoice.sent';
    number = 1;
  }

  it.each([
    ['http_404', new Http404(REQUEST, undefined, null)],
    ['Neuron\\Mvc\\Events\\Http404', new Http404(REQUEST, undefined, null)],
    ['limit_exceeded', new RateLimitExceeded(REQUEST, undefined, 'api_limit', 'k')],
    ['view.cache.hit', new CacheHit('view', 'k')],
    ['OrderPaidEvent', new OrderPaid()],
    ['invoice.sent', new Renamed()],
  ])('such as %s find their event', async (name, event) => {
    const { events } = open();
    const heard: object[] = [];
    events.addListener(name, (each) => heard.push(each));
    await events.emit(new CacheHit('page', 'k'));
    await events.emit(event);
    expect(heard).toEqual([event]);
  });

  it('can be emitted with data, which listeners of a class do not get', async () => {
    const { events, app } = open();
    const [byName, byClass, ofOrder] = [vi.fn(), vi.fn(), vi.fn()];
    events.addListener('order.paid', byName);
    events.addListener(OrderPaid, byClass);
    events.addListener('order.1.23', ofOrder);
    await events.emit('order.paid', { id: 7 });
    await events.emit('order.12.3');
    expect([byName.mock.calls, byClass.mock.calls, ofOrder.mock.calls]).toEqual([
      [[{ id: 7 }, app]],
      [],
      [],
    ]);
  });

  it("reach their listeners when they equal one of Neuron's", async () => {
    const { events } = open();
    const heard = vi.fn();
    events.addListener('limit_exceeded', heard);
    await events.emit('limit_exceeded', { plan: 'free' });
    expect(heard).toHaveBeenCalledOnce();
  });
});

describe('broadcasters', () => {
  it("get the application's events, and the framework's only if they ask", async () => {
    const { events } = open();
    const plain = { broadcast: vi.fn() };
    const heard = vi.fn();
    events.addListener(OrderPaid, heard);
    events.registerBroadcaster(plain);
    events.registerBroadcaster(plain);
    expect(events.getBroadcasters()).toEqual([expect.anything(), plain]);
    expect(events.wants(CacheHit)).toBe(false);
    await events.emit(new OrderPaid());
    await events.emit(new CacheHit('view', 'k'));
    expect(plain.broadcast.mock.calls).toEqual([[new OrderPaid(), 'OrderPaid', OrderPaid]]);
    expect(heard).toHaveBeenCalledOnce();

    events.registerBroadcaster({ broadcast() {}, wants: (type) => type === CacheHit });
    expect([events.wants(CacheHit), events.wants(Http404)]).toEqual([true, false]);
  });

  it('that fail do not keep listeners from running', async () => {
    const onError = vi.fn();
    const { events } = open(onError);
    const heard = vi.fn();
    events.registerBroadcaster({ broadcast: () => Promise.reject(new Error('away')) });
    events.addListener(OrderPaid, heard);
    await events.emit(new OrderPaid());
    expect([heard.mock.calls.length, onError.mock.calls.length]).toEqual([1, 1]);
  });

  it('are closed after running listeners, and the events that those emit, have finished', async () => {
    const { events } = open();
    const order: string[] = [];
    events.registerBroadcaster({ broadcast() {}, close: () => void order.push('closed') });
    events.addListener('first', () => nextTurn().then(() => void events.emit('second')));
    events.addListener('second', () => nextTurn().then(() => order.push('second')));
    void events.emit('first');
    await events.close();
    expect(order).toEqual(['second', 'closed']);
  });
});

it('wants an event only while someone listens', () => {
  const { events } = open();
  const listener = () => {};
  const wanted = [events.wants(Http404)];
  events.addListener(FrameworkEvent, listener);
  wanted.push(events.wants(Http404));
  events.removeListener(FrameworkEvent, listener);
  expect([...wanted, events.wants(Http404)]).toEqual([false, true, false]);
});
