import { join } from 'node:path';
import {
  acrossTenants,
  column,
  currentTenant,
  ModelCreated,
  model,
  transaction,
  withTenant,
} from 'neuron-mvc';
import { bootForTest } from 'neuron-mvc/testing';
import { expect, it } from 'vitest';
import { appFolder, withController } from '../helpers/boot-app.ts';
import { describeEachDatabase } from '../helpers/databases.ts';
import { SERVERS } from './help-desk.ts';

const APP = withController(
  `
all:
  filters: [tenant]
  routes:
    card: { route: '/cards/{id}', controller: TestController@show, load: Card }
    label: { route: '/labels/{id}', controller: TestController@show, load: Label }
    pick: { route: /pick, method: POST, controller: TestController@show, request: pick }
    nested:
      route: '/boards/{boardId}/{plain}/{id}'
      controller: TestController@show
      load: [{ model: Board, with_trashed: true }, Card]`,
  "show() { return 'shown'; }",
  {
    'config/requests/pick.yaml': 'properties:\n  cardId: { type: integer, references: Card }',
    'app/filters/tenant.js': `import { enterTenant } from 'neuron-mvc';
export default () => enterTenant(1);`,
    'app/models/all.js': `import { column, hasMany, model, softDeletes } from 'neuron-mvc';
const owned = (table, columns) =>
  model(table, { id: column.id(), orgId: column.integer(), ...columns }, { tenant: 'orgId' });
export class Board extends owned('boards', softDeletes()) {
  static relations = { cards: hasMany(() => Card) };
}
export class Card extends owned('cards', { boardId: column.integer(), title: column.string() }) {
  static relations = { namesakes: hasMany(() => Card, { foreignKey: 'title', ownerKey: 'title' }) };
}
export class Label extends model('labels', { id: column.uuid().primary() }) {}
export class Plan extends model('plans', { id: column.id() }) {}`,
  },
);

/** Each tenant has the board and the card of its own number. */
async function openBoards(dialect: string) {
  const folder = appFolder(APP);
  const env = { TEST_DATABASE_URL: SERVERS[dialect] };
  const booted = await bootForTest({ config: join(folder, 'config'), env });
  const models = await import(join(folder, 'app/models/all.js'));
  await models.Plan.create({});
  for (const id of [1, 2]) {
    await withTenant(id, async () => {
      await models.Board.create({});
      await models.Card.create({ boardId: id, title: `of ${id}` });
    });
  }
  return { ...booted, ...models };
}

describeEachDatabase("an application's models of tenants", (dialect) => {
  it('are confined however a query names them, and whenever it was built', async () => {
    const { Card, Plan } = await openBoards(dialect);
    // As another application of this process may have.
    model('plans', { id: column.id(), orgId: column.integer() }, { tenant: 'orgId' });
    const joined = () => Plan.crossJoin('cards').count();
    const early = withTenant(2, () => Plan.crossJoin(Card).select('cards.title'));
    const foreign = await withTenant(2, () => Card.findOrFail(2));

    for (const bare of [joined, () => Plan.from('cards').count()])
      await expect(async () => bare()).rejects.toMatchObject({ code: 'E_NO_TENANT' });
    expect(await acrossTenants(joined)).toBe(2);
    await withTenant(1, async () => {
      expect([await joined(), await Card.crossJoin('plans').count()]).toEqual([1, 1]);
      expect(await early.getRaw()).toEqual([{ title: 'of 1' }]);
      expect(await Card.where('id', 2).exists()).toBe(false);
      for (const touch of [() => foreign.reload(), () => foreign.update({ title: 'taken' })])
        await expect(touch()).rejects.toMatchObject({ code: 'E_MODEL_NOT_FOUND' });
      const made = await Card.query().updateOrCreate({ title: 'of 2' }, { boardId: 1 });
      expect(made).toMatchObject({ id: 3, orgId: 1 });
    });
  });

  it("check a key that only the owner's hasMany declares, and tell listeners the tenant", async () => {
    const { app, Board, Card } = await openBoards(dialect);
    const heard = [];
    app.events.addListener(ModelCreated, () => void heard.push(currentTenant()));

    await withTenant(1, async () => {
      const refusal = { code: 'E_REFERENCE_VIOLATION' };
      await expect(Card.create({ boardId: 2, title: 'a' })).rejects.toMatchObject(refusal);
      await expect(Card.query().update({ boardId: 2 })).rejects.toMatchObject(refusal);
      await Board.query().delete();
      await Card.create({ boardId: 1, title: 'on a board in the trash' });
      await transaction(() => withTenant(2, () => Board.create({})));
    });
    await expect.poll(() => heard).toEqual([1, 2]);
  });

  it('are loaded and referred to only by keys that fit, under their own parent', async () => {
    const { client, Board } = await openBoards(dialect);
    await withTenant(1, async () => [await Board.query().delete(), await Board.create({})]);
    const statuses = {
      '/boards/1/any/1': 200,
      '/boards/3/any/1': 404,
      '/cards/2': 404,
      '/cards/99999999999999999999': 404,
      '/cards/2147483648': 404,
      '/cards/1x': 404,
      '/labels/14be773e-c781-49f4-871b-787242b0cce': 404,
      '/labels/%00': expect.toBeOneOf([400, 404]),
    };

    for (const [path, status] of Object.entries(statuses))
      expect((await client.get(path)).status, path).toEqual(status);
    const pick = async (cardId: number) =>
      (await client.post('/pick', { json: { cardId } })).status;
    expect([await pick(1), await pick(2)]).toEqual([200, 400]);
  });
});
