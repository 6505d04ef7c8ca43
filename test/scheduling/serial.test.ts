import { expect, it } from 'vitest';
import { Random } from '../../src/engines/random.js';
import { Instants } from '../../src/strategies/local-search/scheduling/makespan/instants.js';
import { Direction, Loads } from '../../src/strategies/local-search/scheduling/makespan/serial.js';
import { Stretches } from '../../src/strategies/local-search/scheduling/makespan/stretches.js';

function randomProject(random, resourceCount) {
  const capacities = Array.from({ length: resourceCount }, () => 1 + random.below(20));
  const tasks = Array.from({ length: 1 + random.below(20) }, () => {
    const uses = capacities.map((capacity, resource) => ({ resource, demand: random.below(capacity + 1) }));
    const duration = random.below(7);
    return { modes: [{ duration, uses: duration === 0 ? [] : uses }], predecessors: [], successors: [] };
  });
  for (let later = 1; later < tasks.length; later++) {
    for (let count = random.below(3); count > 0; count--) {
      const [earlier, gap] = [random.below(later), random.below(2) * random.below(3)];
      tasks[earlier].successors.push({ task: later, gap });
      tasks[later].predecessors.push({ task: earlier, gap });
    }
  }
  const [heads, tails] = [0, 1].map(() => tasks.map(() => [random.below(2) * random.below(9)]));
  return { project: { tasks, capacities }, frame: { heads, tails } };
}

/** Tries each start in turn. */
function plainEnds({ tasks, capacities }, heads, towards, list) {
  const used = capacities.map(() => new Array(500).fill(0));
  const ends = [];
  for (const task of list) {
    const { duration, uses } = tasks[task].modes[0];
    let start = Math.max(heads[task][0], ...tasks[task][towards].map((link) => ends[link.task] + link.gap));
    const lacks = ({ resource, demand }) =>
      used[resource].slice(start, start + duration).some((load) => load + demand > capacities[resource]);
    while (uses.some(lacks)) start++;
    for (const { resource, demand } of uses)
      for (let time = start; time < start + duration; time++) used[resource][time] += demand;
    ends[task] = start + duration;
  }
  return ends;
}

it('decodes and sorts lists as plain code does, over instants and over stretches, both ways in time', () => {
  let withInstants = 0;
  for (let seed = 0; seed < 200; seed++) {
    const random = new Random(seed);
    const { project, frame } = randomProject(random, 1 + random.below(9));
    const loads = new Loads(project);
    const directions = [true, false].map((isForward) => new Direction(project.tasks, frame, isForward));
    const serials = [new Stretches(loads), Instants.create(loads, directions)].filter(Boolean);
    withInstants += serials.length - 1;
    for (const serial of serials) {
      let list = [...project.tasks.keys()];
      for (let pass = 0; pass < 4; pass++) {
        const [heads, tails] = pass % 2 ? [frame.tails, frame.heads] : [frame.heads, frame.tails];
        const ends = plainEnds(project, heads, pass % 2 ? 'successors' : 'predecessors', list);
        const startOf = (task) => ends[task] - loads.durations[task];
        const [given, byStart, byEnd] = [0, 1, 2].map(() => Int32Array.from(list));
        const middle = random.below(list.length);
        serial.clear();
        serial.place(directions[pass % 2], given, 0, middle);
        serial.place(directions[pass % 2], given, middle, list.length);
        serial.sortByStart(given, byStart);
        serial.sortByEnd(given, byEnd);
        expect([[...serial.ends], serial.length, [...byStart], [...byEnd]], `seed ${seed}`).toEqual([
          ends,
          Math.max(...ends.map((end, task) => end + tails[task][0])),
          list.toSorted((one, other) => startOf(one) - startOf(other)),
          (list = list.toReversed().sort((one, other) => ends[other] - ends[one])),
        ]);
      }
    }
  }
  expect(withInstants).toBeGreaterThan(80);
});
