// The mechanisms of a CSAA swarm, on cases worked out from the formulas in docs/ants.md.
import { expect, test } from 'vitest';
import { Random } from '../../src/engines/random.js';
import { finish } from '../../src/expressions/steps.js';
import { csaa, Model } from '../../src/index.js';
import { END, GraphTrails } from '../../src/strategies/ants/csaa/graph-trails.js';
import { csaaSettings } from '../../src/strategies/ants/csaa/options.js';
import { Patience } from '../../src/strategies/ants/csaa/patience.js';
import { Swarm } from '../../src/strategies/ants/csaa/swarm.js';
import { compileModel } from '../support/random-model.js';

const [A, B, C, D] = [0, 1, 2, 3];

/** The paper's example, and a variable D whose values cost 0, 2 and 4. */
function swarmOf(options = {}): any {
  const model = new Model();
  const [a, b, c] = [model.intVar('A', 4, 6), model.intVar('B', 2, 3), model.intVar('C', 2, 3)];
  model.constraint(a.eq(b.plus(c)));
  model.constraint(b.gt(c));
  model.soft(2).penalty(model.intVar('D', 0, 2));
  return finish(Swarm.create(compileModel(model).problem, csaaSettings(options), new Random(1)));
}

const valueEdge = ({ trails }, variable, next, value) => trails.valueEdge(trails.slots.of(variable, value), next);
const sharedValue = ({ trails }, variable, value) => trails.sharedValue(trails.slots.of(variable, value));
const laid = ({ trails }) => new Map([...trails.levels.entries()].filter(([, level]) => level !== 0));
const antOf = (values, path, failed = -1, cost = 0) => ({ values, path, failed, isRefused: false, score: [0, cost] });

test('an ant takes only permitted values, and fails where there is none', () => {
  const swarm = swarmOf();
  const ants = Array.from({ length: 200 }, () => finish(swarm.walk()));
  const finished = ants.filter(({ failed }) => failed < 0);
  expect(new Set(finished.map(({ values }) => values.slice(0, 3).join()))).toEqual(new Set(['5,3,2']));
  expect(new Set(ants.map(({ path }) => path[0]))).toEqual(new Set([A, B, C, D]));
  expect(finished.length).toBeLessThan(200);
  for (const { failed, values, score, path } of ants) {
    expect(score[0]).toBe(0);
    expect([...path].sort()).toEqual([A, B, C, D].filter((variable) => !Number.isNaN(values[variable])));
    expect(path).not.toContain(failed);
  }
});

test('a travelling ant keeps its values, sets only the swarm’s own, and is refused if they break a rule', () => {
  const swarm = swarmOf();
  swarm.setVariables([B, C]);
  const walk = (...values) => finish(swarm.walk(Float64Array.from(values)));
  expect(walk(5, 3, NaN, NaN)).toMatchObject({ values: Float64Array.of(5, 3, 2, NaN), path: [C], failed: -1 });
  expect(walk(6, 3, NaN, 2)).toMatchObject({ failed: C, isRefused: false, score: Float64Array.of(0, 4) });
  expect(walk(NaN, 2, 3, NaN)).toMatchObject({ failed: C, isRefused: true, path: [] });
});

test('a value weighs trail^alpha / (1 + added cost)^beta, by the edge to the next variable', () => {
  const swarm = swarmOf({ alpha: 2, beta: 1 });
  swarm.trails.lay(valueEdge(swarm, D, A, 2), 2);
  swarm.trails.lay(sharedValue(swarm, D, 0), -1);
  const weights = (next) => {
    swarm.walker.candidates.open(D, NaN);
    while (!swarm.walker.candidates.score()) swarm.construction.meter.take();
    swarm.walker.weigh(D, next);
    return [...swarm.walker.weights.subarray(0, 3)];
  };
  expect(weights(A)).toEqual([1 / 4, 1 / 2, 3]);
  expect(weights(END)).toEqual([1 / 4, 1 / 2, 1 / 3]);
});

test('the next variable is drawn by its selection trails', () => {
  const swarm = swarmOf({ alpha: 1, locality: 0 });
  swarm.trails.lay(swarm.trails.selectionEdge(D, B), 2);
  swarm.trails.lay(swarm.trails.sharedSelection(B), 1);
  const seconds = Array.from({ length: 2000 }, () => finish(swarm.walk())).filter(({ path }) => path[0] === D);
  // Weights 1, 3 × 2 and 1.
  expect(seconds.filter(({ path }) => path[1] === B).length / seconds.length).toBeCloseTo(0.75, 1);
});

test('a failed ant lowers its value edges and raises the selection edges into its failure', () => {
  const swarm = swarmOf();
  const { trails } = swarm;
  swarm.punish(antOf([6, NaN, NaN, 1], [D, A], C), 0.5);
  const expected = [
    [valueEdge(swarm, D, A, 1), -0.5],
    [valueEdge(swarm, A, C, 6), -0.5],
    [trails.selectionEdge(D, C), 0.5],
    [trails.selectionEdge(A, C), 0.5],
    [trails.sharedSelection(C), 0.5],
    // D shares no rule with C, so only A is blamed everywhere.
    [sharedValue(swarm, A, 6), -0.5],
  ];
  expect(laid(swarm)).toEqual(new Map(expected));
});

test('only the best of each group deposits, by its share and its distance from the record', () => {
  const swarm = swarmOf({ sharedTrails: false, reward: 2 });
  const ants = [antOf([5, 3, 2, 2], [D], -1, 10), antOf([5, 3, 2, 1], [D], -1, 6)];
  finish(swarm.update([{ ants, share: 0.5, record: [0, 0] }]));
  // 2 × 0.5 / √(1 + 6 / 2)
  expect(laid(swarm)).toEqual(
    new Map([
      [valueEdge(swarm, D, END, 1), 0.5],
      [swarm.trails.selectionEdge(D, END), 0.5],
    ]),
  );
});

test('both signs are clamped, and evaporate towards neutral', () => {
  const swarm = swarmOf({ trailLimit: 8, evaporation: 0.25 });
  swarm.trails.lay(1, 100);
  swarm.trails.lay(2, -100);
  finish(swarm.evaporate());
  expect([...laid(swarm).values()]).toEqual([6, -6]);
});

test('patience lasts twice as long as the record took, and at least as long as asked', () => {
  const patience = new Patience(3);
  const swarmsUntilRestart = (recordAt) => {
    for (let swarm = 0; ; swarm++) {
      if (swarm === recordAt) patience.noteRecord();
      if (patience.runsOut()) return swarm;
    }
  };
  expect([0, 1, 3, 0].map(swarmsUntilRestart)).toEqual([3, 4, 9, 3]);
});

test.each([
  [4, 4],
  [Infinity, undefined],
])('with restartAfter %d, 20 swarms that all fail alike restart %s times', async (restartAfter, restarts) => {
  const model = new Model();
  const [x, y, z] = ['x', 'y', 'z'].map((name) => model.intVar(name, 0, 1));
  for (const rule of [x.ne(y), y.ne(z), z.ne(x)]) model.constraint(rule);
  const { stats } = await model.solve({ strategy: csaa({ restartAfter, cycles: 20 }) }).result();
  expect([stats.cycles, stats.restarts]).toEqual([20, restarts]);
});

test('trails follow their variables and values into a changed model', () => {
  const swarm = swarmOf();
  const { domains } = swarm.construction.problem;
  swarm.reward(antOf([5, 3, 2, 1], [D, A]), 3);
  const trails = new GraphTrails([{ ...domains[A], lower: 5, size: 2 }, domains[B], domains[D]], 20);
  finish(trails.restore({ saved: structuredClone(swarm.trails.save()), sources: Int32Array.of(A, -1, D) }));
  const kept = [
    valueEdge({ trails }, 2, 0, 1),
    valueEdge({ trails }, 0, END, 5),
    sharedValue({ trails }, 2, 1),
    sharedValue({ trails }, 0, 5),
  ];
  kept.push(trails.selectionEdge(2, 0), trails.selectionEdge(0, END));
  expect(laid({ trails })).toEqual(new Map(kept.map((trail) => [trail, 3])));
});
