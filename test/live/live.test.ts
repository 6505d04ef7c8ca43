import { describe, expect, it, vi } from 'vitest';
import { allDifferent, live, localSearch, Model, ModelError, RuleError, sum, type Result, type Values } from 'myrmex';
import * as myrmex from 'myrmex';
import { Random } from '../../src/engines/random.js';
import { builtIn } from '../../src/strategies/strategy.js';

const turn = () => new Promise((resolve) => setImmediate(resolve));
const staff = () => ({ people: ['ann', 'ben', 'cy', 'di'], sick: [] as string[] });

/** Three desks, each for another person who is not sick. */
function desks({ people, sick }: ReturnType<typeof staff>, previous?: Values) {
  const model = new Model();
  const seats = [0, 1, 2].map((desk) => model.enumVar(`desk ${desk}`, people));
  model.constraint(allDifferent(seats));
  for (const name of sick) for (const seat of seats) model.constraint(seat.ne(name));
  if (previous) model.soft(1).keep(previous);
  return { model, seats };
}

/** A model that a search improves many times over. */
function slope({ size }: { size: number }) {
  const model = new Model();
  const heights = Array.from({ length: size }, (_, index) => model.intVar(`h${index}`, 0, 50));
  model.constraint(allDifferent(heights));
  model.minimize(sum(heights.map((height, index) => height.times(index + 1))));
  return { model };
}

function watched<Data, Built extends { model: Model }>(
  data: Data,
  build: (data: Data, previous?: Values) => Built,
  options = {},
) {
  const results: [Result, number][] = [];
  const plan = live(data, build, { maxSteps: 5000, ...options, onResult: (...ended) => void results.push(ended) });
  const resultOf = async (revision: number) => {
    while (!results.some((ended) => ended[1] === revision)) await turn();
    return results.find((ended) => ended[1] === revision)![0];
  };
  return { plan, results, resultOf };
}

describe('a live plan', () => {
  it('repairs the last solution with the fewest changes', async () => {
    const { plan, resultOf } = watched(staff(), desks);
    const before = (await resultOf(0)).best!.values;
    expect(plan.update((draft) => void draft.sick.push(before['desk 1'] as string))).toBe(1);
    const after = (await resultOf(1)).best!.values;
    expect(Object.keys(after).filter((name) => after[name] !== before[name])).toEqual(['desk 1']);
    plan.close();
  });

  const names = ['auto', 'localSearch', 'exact', 'lns', 'antSystem', 'csaa', 'dibt', 'breakout'];
  it.each(names.flatMap((name) => [0, 1].map((workers) => ({ name, workers }))))(
    'follows its updates with $name() and $workers workers',
    async ({ name, workers }) => {
      const { plan, resultOf } = watched(staff(), desks, { strategy: myrmex[name](), workers, maxSteps: 20_000 });
      const absent = (await resultOf(0)).best!.values['desk 1'] as string;
      const { best } = await resultOf(plan.update((draft) => void draft.sick.push(absent)));
      expect(Object.values(best!.values).sort()).toEqual(staff().people.filter((person) => person !== absent));
      expect((await resultOf(plan.update((draft) => void (draft.sick = [])))).best!.values).toEqual(best!.values);
      plan.close();
    },
  );

  it('neither changes nor freezes the data that it was given', () => {
    const data = { ...staff(), tags: new Set<string>() };
    const plan = live(data, desks);
    plan.update((draft) => {
      draft.sick.push('ann');
      (draft as typeof data).tags.add('new');
    });
    plan.close();
    expect([data.sick, data.tags.size, Object.isFrozen(data.people)]).toEqual([[], 0, false]);
    expect(plan.data.sick).toEqual(['ann']);
  });

  it('solves a burst of updates once, for the last', async () => {
    const search = vi.fn((space) => localSearch().search(space));
    const { plan, results, resultOf } = watched({ size: 5 }, slope, { strategy: { name: 'spy', search } });
    await resultOf(0);
    for (let update = 0; update < 20; update++) await plan.update((draft) => void draft.size++);
    await resultOf(20);
    expect(results.map(([, revision]) => revision)).toEqual([0, 20]);
    expect(search).toHaveBeenCalledTimes(2);
    plan.close();
  });

  it('gives every revision of a plan the same memory, and no other plan', async () => {
    const visits: number[] = [];
    const strategy = builtIn({
      name: 'note taker',
      isComplete: false,
      *search({ memory }) {
        visits.push(((memory.get('visits') as number) ?? 0) + 1);
        memory.set('visits', visits.at(-1));
        yield 1;
      },
    });
    for (let round = 0; round < 2; round++) {
      const { plan, resultOf } = watched({ size: 3 }, slope, { strategy });
      await resultOf(0);
      await resultOf(plan.update((draft) => void draft.size++));
      plan.close();
    }
    expect(visits).toEqual([1, 2, 1, 2]);
  });

  it('reports an impossible revision and lives on, from the last solution', async () => {
    const build = vi.fn(desks);
    const { plan, resultOf } = watched(staff(), build);
    const first = (await resultOf(0)).best!.values;
    plan.update((draft) => void draft.sick.push('ann', 'ben'));
    expect((await resultOf(1)).best).toBeUndefined();
    plan.update((draft) => void (draft.sick = []));
    expect((await resultOf(2)).best!.values).toEqual(first);
    expect(build.mock.calls.map(([, previous]) => previous)).toEqual([undefined, first, first]);
    plan.close();
  });

  it('is as it was when a recipe, the builder or a pin fails', async () => {
    const { plan, resultOf } = watched(staff(), desks, { fixed: { 'desk 0': 'di' } });
    const { data, built } = plan;
    expect(() => plan.update(() => JSON.parse('{'))).toThrow(SyntaxError);
    expect(() => plan.update((draft) => void (draft.people = []))).toThrow(/no values/);
    expect(() => plan.update((draft) => void draft.people.pop())).toThrow(/"fixed"/);
    expect(() => plan.update((async () => {}) as never)).toThrow(/async/);
    expect(() => plan.update(() => void plan.update(() => {}))).toThrow(/one recipe/);
    expect(plan.revision).toBe(0);
    expect(plan.data).toBe(data);
    expect(plan.built).toBe(built);
    expect((await resultOf(0)).best!.values['desk 0']).toBe('di');
    plan.close();
  });

  it.each([1, 2, 3])('yields nothing stale, whenever the updates come (seed %i)', async (seed) => {
    const random = new Random(seed);
    const plan = live({ size: 12 }, slope, { strategy: localSearch() });
    const meddling = (async () => {
      for (let update = 0; update < 25; update++) {
        for (let wait = random.next() * 6; wait > 1; wait--) await turn();
        for (let wait = random.next() * 8; wait > 1; wait--) await undefined;
        plan.update((draft) => void (draft.size = 10 + (update % 7)));
      }
    })();
    for await (const { solution, data, revision } of plan) {
      expect(revision).toBe(plan.revision);
      expect(Object.keys(solution.values)).toHaveLength(data.size);
      if (revision === 25) break;
    }
    await meddling;
  });

  it('yields the best before it reports the result', async () => {
    let best;
    const plan = live({ size: 12 }, slope, {
      maxSteps: 3000,
      onResult(result) {
        best = result.best;
        plan.close();
      },
    });
    let last;
    for await (const { solution } of plan) last = solution;
    expect(last).toBeDefined();
    expect(last).toBe(best);
  });

  it('stops searching when its loop is left', async () => {
    let steps = 0;
    const strategy = {
      name: 'endless',
      *search() {
        for (;;) yield void steps++;
      },
    };
    const build = () => {
      const model = new Model();
      model.minimize(model.intVar('x', 0, 1e6));
      return { model };
    };
    const plan = live({}, build, { strategy });
    for await (const { revision } of plan) if (revision === 0) break;
    for (let wait = 0; wait < 3; wait++) await turn();
    const stoppedAt = steps;
    for (let wait = 0; wait < 3; wait++) await turn();
    expect(steps).toBe(stoppedAt);
    expect(() => plan.update(() => {})).toThrow(/closed/);
  });

  it.each(['before it starts', 'while it searches', 'while it is idle'])('ends on an abort %s', async (when) => {
    const controller = new AbortController();
    if (when === 'before it starts') controller.abort();
    const maxSteps = when === 'while it is idle' ? 2000 : undefined;
    const { plan, results, resultOf } = watched({ size: 12 }, slope, {
      signal: controller.signal,
      maxSteps,
      strategy: localSearch(),
    });
    if (maxSteps)
      void resultOf(0)
        .then(turn)
        .then(() => controller.abort());
    let last;
    for await (const { solution } of plan) {
      last = solution;
      if (!maxSteps) controller.abort();
    }
    expect(results.map(([{ stoppedBy }]) => stoppedBy)).toEqual([maxSteps ? 'steps' : 'abort']);
    expect(last).toBe(results[0][0].best);
  });

  it('throws a fault in a rule from its loop, and from later updates', async () => {
    const plan = live({}, () => {
      const model = new Model();
      model.constraint([model.boolVar('x')], () => JSON.parse('{'));
      return { model };
    });
    await expect(plan[Symbol.asyncIterator]().next()).rejects.toThrow(RuleError);
    expect(() => plan.update(() => {})).toThrow(RuleError);
  });

  it('refuses a bad builder or option at once', () => {
    expect(() => live({}, (() => new Model()) as never)).toThrow(/the model alone/);
    expect(() => live(staff(), desks, { timeLimit: 1 } as never)).toThrow(/timeLimitMs/);
    expect(() => live(staff(), desks, { onResult: 1 } as never)).toThrow(ModelError);
  });
});
