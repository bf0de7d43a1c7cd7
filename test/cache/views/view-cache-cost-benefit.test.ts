import { describe, expect, test } from 'vitest';
import { CostBenefit } from '../../../src/cache/views/cost-benefit.ts';
import { openViews } from '../../helpers/open-views.ts';

describe('a view whose data always changes', () => {
  const files = { 'index.eta': '<%= it.n %>', 'other.eta': 'other' };

  test('stops being cached, while other views go on', async () => {
    const { render, events, outcomes } = await openViews(files, { cache: { storage: 'memory' } });
    for (let n = 0; n < 1000; n++) expect(await render({ n })).toBe(String(n));
    expect(events).toHaveLength(200);
    await render({}, { page: 'other' });
    await render({}, { page: 'other' });
    expect(outcomes().slice(200)).toEqual(['miss', 'hit']);
  });

  test('goes on being cached when the render opted in', async () => {
    const { render, events } = await openViews(files, { cache: { storage: 'memory' } });
    for (let n = 0; n < 1000; n++) await render({ n }, { cache: true });
    expect(events).toHaveLength(1000);
  });
});

/** Plays renders with given costs in milliseconds, and counts what was done with them. */
function play(
  costBenefit: CostBenefit,
  renders: number,
  costs: { key: number; render: number; hitEvery?: number; storage?: number },
) {
  const counts = { cache: 0, probe: 0, rest: 0 };
  for (let index = 1; index <= renders; index++) {
    const plan = costBenefit.next();
    counts[plan]++;
    if (plan === 'probe') costBenefit.rendered(costs.render);
    if (plan !== 'cache') continue;
    const hit = index % (costs.hitEvery ?? 1) === 0;
    costBenefit.keyed(costs.key);
    costBenefit.lookedUp(hit, hit ? 0 : costs.storage);
    if (!hit) costBenefit.rendered(costs.render);
  }
  return counts;
}

function afterColdRender(time: number) {
  const costBenefit = new CostBenefit();
  costBenefit.rendered(time);
  return costBenefit;
}

describe('the verdict', () => {
  test('an expensive view stays cached, and is seldom rendered to be timed', () => {
    const { rest, probe } = play(afterColdRender(5), 100_000, { key: 0.005, render: 1 });
    expect(rest).toBe(0);
    expect(probe).toBeLessThanOrEqual(50);
  });

  test('a view that is cheaper than its key is found out, though its one miss was slow', () => {
    const { cache } = play(afterColdRender(2), 100_000, { key: 0.07, render: 0.03 });
    expect(cache).toBeLessThan(1500);
  });

  test('trips to the storage count against a view that seldom hits', () => {
    const costs = { key: 0.005, render: 0.1, hitEvery: 4 };
    expect(play(new CostBenefit(), 1000, costs).rest).toBe(0);
    expect(play(new CostBenefit(), 1000, { ...costs, storage: 0.2 }).rest).toBe(800);
  });

  test('a view is tried again, less and less often, and cached once it pays', () => {
    const costBenefit = new CostBenefit();
    const costs = { key: 0.005, render: 1 };
    expect(play(costBenefit, 200_000, { ...costs, hitEvery: Infinity }).cache).toBe(600);
    play(costBenefit, 20_000, costs);
    expect(play(costBenefit, 1000, costs).rest).toBe(0);
  });

  test('a view that only ever hit what another process stored stays cached', () => {
    expect(play(new CostBenefit(), 1000, { key: 0.005, render: 1 }).rest).toBe(0);
  });
});
