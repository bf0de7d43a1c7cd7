import { expect, it } from 'vitest';
import { belongsTo, column, hasMany, model } from '../../src/orm/index.ts';
import { describeEachDatabase } from '../helpers/databases.ts';
import { failure, useTables } from './tables.ts';

class Order extends model('orders', { id: column.bigId(), note: column.string().default('') }) {
  static relations = { lines: hasMany(() => Line, { dependent: 'destroy' }) };
}

class Line extends model('order_lines', {
  orderId: column
    .bigint()
    .primary()
    .references(() => Order),
  position: column.integer().primary(),
  quantity: column.integer().default(1),
}) {
  static relations = { order: belongsTo(() => Order) };
}

class Device extends model('devices', { id: column.binary(4).primary() }) {
  static relations = { readings: hasMany(() => Reading) };
}

class Reading extends model(
  'readings',
  { deviceId: column.binary(4), value: column.integer().defaultSql('40 + 2') },
  { primaryKey: false },
) {}

describeEachDatabase('keys', (dialect) => {
  useTables(dialect, [Order, Line, Device, Reading]);

  it('finds, changes and deletes one row by all the parts of its key', async () => {
    await Order.createMany([{}, {}]);
    await Line.createMany([
      { orderId: 1, position: 2 },
      { orderId: 2, position: 1 },
      { orderId: 1, position: 1 },
    ]);
    const line = await Line.findOrFail(['1', 2]);
    await line.update({ quantity: 5, position: 9 });
    await line.increment('quantity');
    await Line.with('order')
      .findOrFail([2, 1])
      .then((other) => other.delete());

    expect((await Line.paginate()).collection.map((each) => each.toJSON())).toEqual([
      { orderId: '1', position: 1, quantity: 1 },
      { orderId: '1', position: 2, quantity: 6 },
    ]);
    expect(await Line.find([1, 'x'])).toBeNull();
    expect((await failure(() => Line.find(1))).message).toContain('is [orderId, position]');
    expect((await failure(() => Line.create({ orderId: 1, position: 1 }))).columns).toHaveLength(2);
    expect(await Line.orderBy('position', 'desc').limit(1).update({ quantity: 0 })).toBe(1);
    expect((await line.reload()).quantity).toBe(0);
    expect(await Line.destroy([1, 1])).toBe(true);
  });

  it('destroys more composite keys than one statement can name', async () => {
    const order = await Order.create({});
    await Line.createMany(
      Array.from({ length: 1100 }, (_, position) => ({ orderId: 1, position })),
    );
    await order.destroy();
    expect(await Line.count()).toBe(0);
  });

  it('keeps every digit of a counted 64-bit key', async () => {
    const first = Object.assign(new Order(), { id: 2n ** 53n });
    const second = Object.assign(new Order(), { id: 2n ** 53n + 1n });
    await Order.saveMany([first, second]);
    await (await Order.findOrFail('9007199254740993')).update({ note: 'odd' });
    await second.relation('lines').create({ position: 1 });

    const orders = await Order.with('lines').orderBy('id').get();
    expect(orders.map(({ id, note, lines }) => [id, note, lines.length])).toEqual([
      [2n ** 53n, '', 0],
      [2n ** 53n + 1n, 'odd', 1],
    ]);
    const counted = await Order.createMany([{}, {}]);
    const next = dialect === 'postgres' ? 1n : 2n ** 53n + 2n;
    expect(counted.map(({ id }) => id)).toEqual([next, next + 1n]);
  });

  it('relates by keys of bytes, to rows that have no key', async () => {
    const ids = [Buffer.from([0xff, 1]), Buffer.from([0xfe, 1])];
    await Device.saveMany(ids.map((id) => Object.assign(new Device(), { id })));
    const reading = await Reading.create({ deviceId: ids[0] });
    await Reading.create({ deviceId: ids[1], value: 1 });

    expect(reading.value).toBe(42);
    const devices = await Device.with('readings').orderBy('id').get();
    expect(devices.map(({ readings }) => readings.map(({ value }) => value))).toEqual([[1], [42]]);
    expect((await Device.findOrFail(ids[0]!)).id).toEqual(ids[0]);
    await (await Reading.firstOrFail()).save();
    expect((await failure(() => reading.update({ value: 2 }))).message).toContain('no primary key');
    expect(await Reading.where('value', 1).delete()).toBe(1);
  });
});
