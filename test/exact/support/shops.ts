// Random small shops that need real search, with an oracle in plain code and a backtracking solver.
import alea from 'seedrandom/lib/alea.js';
import { cumulative, max, Model, noOverlap, sum } from '../../../src/index.js';

const overlaps = (first, second, gap = 0) =>
  first &&
  second &&
  first.end > first.start &&
  second.end > second.start &&
  first.start <= second.start &&
  second.start < first.end + gap;

/** `scale` stretches time, which must not change the optimum but by that factor. */
export function randomShop(seed, scale = 1) {
  const random = alea(String(seed));
  const between = (least, most) => least + Math.floor(random() * (most - least + 1));
  const horizon = between(7, 9);
  const tasks = Array.from({ length: 6 }, (_, index) => ({
    name: `task${index}`,
    length: between(1, 3),
    release: between(0, 2),
    optional: random() < 0.25,
    demand: between(1, 3),
    onMachine: random() < 0.55,
    after: random() < 0.2 && index > 0 ? between(0, index - 1) : undefined,
    weight: between(0, 3),
  }));
  const capacity = between(3, 5);
  const setup = random() < 0.3 ? (earlier, later) => (earlier + 2 * later) % 2 : () => 0;
  const isMakespan = random() < 0.5;

  const model = new Model();
  const intervals = tasks.map(({ name, length, release, optional }) =>
    model.intervalVar(name, {
      duration: scale * length,
      earliestStart: scale * release,
      latestEnd: scale * horizon,
      optional,
    }),
  );
  const machine = [...tasks.keys()].filter((index) => tasks[index].onMachine);
  model.constraint(
    noOverlap(
      machine.map((index) => intervals[index]),
      { setup: (one, other) => scale * setup(machine[one], machine[other]) },
    ),
  );
  model.constraint(
    cumulative(
      intervals.map((interval, index) => ({ interval, demand: tasks[index].demand })),
      capacity,
    ),
  );
  tasks.forEach(
    ({ after }, index) => after !== undefined && model.constraint(intervals[after].before(intervals[index])),
  );
  model.minimize(
    isMakespan
      ? max(intervals.map(({ end }) => end))
      : sum(intervals.map(({ end }, index) => end.times(tasks[index].weight))),
  );
  for (const { present } of intervals) model.soft(scale * 12).constraint(present);

  /** Whether the last of some spans goes with those before it. */
  function fits(spans) {
    const index = spans.length - 1;
    const [span, { after, onMachine }] = [spans[index], tasks[index]];
    if (span === null) return true;
    if (after !== undefined && spans[after] !== null && spans[after].end > span.start) return false;
    const clashes = (other) =>
      overlaps(span, spans[other], scale * setup(index, other)) ||
      overlaps(spans[other], span, scale * setup(other, index));
    if (onMachine && machine.some((other) => other < index && clashes(other))) return false;
    const loadAt = (time) =>
      spans.reduce(
        (load, other, at) => load + (other && other.start <= time && time < other.end ? tasks[at].demand : 0),
        0,
      );
    return spans.every((other) => other === null || loadAt(other.start) <= capacity);
  }
  function costOf(spans) {
    const ends = spans.map((span) => span?.end ?? 0);
    const time = isMakespan
      ? Math.max(...ends)
      : ends.reduce((total, end, index) => total + end * tasks[index].weight, 0);
    return time + scale * 12 * spans.filter((span) => span === null).length;
  }
  function oracle(values) {
    const spans = tasks.map(({ name }) => values[name]);
    return { feasible: spans.every((_, index) => fits(spans.slice(0, index + 1))), costs: [costOf(spans)] };
  }
  /** It tries only multiples of the scale, among which there is an optimum. */
  function bruteForce() {
    let [best, count] = [Infinity, 0];
    const extend = (spans) => {
      if (spans.length === tasks.length) return ([best, count] = [Math.min(best, costOf(spans)), count + 1]);
      const { release, length, optional } = tasks[spans.length];
      const starts = Array.from({ length: horizon - length - release + 1 }, (_, offset) => release + offset);
      for (const span of [
        ...starts.map((start) => ({ start: scale * start, end: scale * (start + length) })),
        ...(optional ? [null] : []),
      ])
        if (fits([...spans, span])) extend([...spans, span]);
    };
    extend([]);
    return { costs: count === 0 ? undefined : [best], count };
  }
  return { seed, model, fixed: {}, oracle, bruteForce };
}
