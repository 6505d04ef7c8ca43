// Seeded random interval models, small enough to enumerate or large enough to stress a decoder.
import { Random } from '../../src/engines/random.js';
import { alternative, cumulative, max, Model, noOverlap, sum } from '../../src/index.js';

export const FEATURES = [
  'releases',
  'deadlines',
  'gaps',
  'machines',
  'shared',
  'pairs',
  'choices',
  'setups',
  'zero',
  'stretch',
  'optional',
  'breaks',
  'maximalGaps',
  'startToStart',
  'demands',
  'sideRules',
  'pins',
];
export const GOALS = ['makespan', 'bounded', 'equal', 'none', 'lateness', 'earliness', 'levels', 'keep'];

/** `features` and `goals` are drawn from; each feature is used by about half of the models. */
export function randomShop(
  seed,
  { size = 4, horizon = 7, longest = 3, features = FEATURES, goals = GOALS, always = [] } = {},
) {
  const random = new Random(seed);
  const between = (least, most) => least + random.below(most - least + 1);
  const chance = (probability) => random.next() < probability;
  const pick = (items) => items[random.below(items.length)];
  const used = new Set([...always, ...features.filter(() => chance(0.4))]);
  const now = (feature, probability = 0.3) => used.has(feature) && chance(probability);
  const model = new Model();
  const origin = pick([0, 0, -5, 1000]);
  const fixed = {};
  const machines = Array.from({ length: size > 5 ? 3 : 2 }, () => []);
  const tasks = Array.from({ length: size }, (_, index) => {
    const least = now('zero') ? 0 : between(1, longest);
    const hasChoice = now('choices', size > 5 ? 0.6 : 0.3);
    const window = {
      earliestStart: origin + (now('releases') ? between(0, horizon >> 2) : 0),
      latestEnd: origin + horizon - (now('deadlines') ? between(0, horizon >> 2) : 0),
    };
    const optional = now('optional');
    const duration = hasChoice || now('stretch') ? { min: least, max: least + 1 } : least;
    const task = model.intervalVar(`task ${index}`, { ...window, duration, optional });
    if (optional) model.soft(between(1, 9)).constraint(task.present);
    if (hasChoice) {
      const options = machines.slice(0, 2).map((machine, number) => {
        const option = model.intervalVar(`task ${index} on ${number}`, {
          ...window,
          duration: least + between(0, 1),
          optional: true,
        });
        machine.push(option);
        return option;
      });
      model.constraint(alternative(task, options));
    } else if (chance(0.9)) pick(machines).push(task);
    if (!hasChoice && now('pins', 0.15)) {
      const start = between(window.earliestStart, window.latestEnd - least);
      fixed[task.name] = { start, end: start + least };
    }
    return task;
  });
  const someTime = () => origin + between(0, horizon);
  const gap = now('sideRules') ? model.intVar('gap', 0, 1) : undefined;
  if (gap) model.soft(2).constraint(gap.eq(1));

  const shuffled = random.shuffle(tasks.map((_, index) => index)).map((index) => tasks[index]);
  shuffled.forEach((task, index) => {
    for (let links = 0; index > 0 && links < 2 && chance(0.5); links++) {
      const earlier = shuffled[random.below(index)];
      if (now('startToStart')) model.constraint(earlier.start.plus(between(-1, 1)).le(task.start));
      else if (!used.has('optional') && chance(0.3)) model.constraint(task.start.ge(earlier.end));
      else model.constraint(earlier.before(task, gap && chance(0.5) ? gap : now('gaps') ? between(1, 2) : 0));
      if (now('maximalGaps')) model.constraint(task.start.minus(earlier.end).le(between(0, longest)));
    }
    if (now('breaks', 0.5))
      model.constraint(task.avoids([someTime(), someTime()].map((start) => ({ start, end: start + 1 }))));
    if (now('releases', 0.15)) model.constraint(task.start.ge(origin + between(0, horizon >> 2)));
    if (now('deadlines', 0.15)) model.constraint(task.end.le(origin + horizon - between(0, horizon >> 2)));
    if (now('sideRules', 0.15)) model.constraint([task], (span) => span === null || span.start % 2 === 0);
  });
  for (const machine of used.has('machines') ? machines : []) {
    const setups = machine.map(() => machine.map(() => (now('setups', 0.6) ? between(1, 2) : 0)));
    if (now('pairs', 0.7)) {
      machine.forEach((one, i) =>
        machine
          .slice(0, i)
          .forEach((other, j) => model.constraint(one.before(other, setups[i][j]).or(other.before(one, setups[j][i])))),
      );
    } else if (!used.has('setups') && chance(0.3))
      model.constraint(
        cumulative(
          machine.map((interval) => ({ interval, demand: 1 })),
          1,
        ),
      );
    else model.constraint(noOverlap(machine, { setup: (earlier, later) => setups[earlier][later] }));
  }
  for (let resource = 0; used.has('shared') && resource < (size > 5 ? 3 : 1); resource++) {
    const unit = pick([1, 1, 100_000]);
    const extra = now('demands', 0.7) ? model.intVar(`extra ${resource}`, 0, 1) : undefined;
    if (extra) model.soft(2).penalty(extra);
    const usages = tasks.map((interval) => ({
      interval,
      demand: extra && chance(0.3) ? extra.neg().plus(2).times(unit) : unit * between(0, 3),
    }));
    model.constraint(cumulative(usages, extra ? extra.plus(3).times(unit) : unit * between(3, 4)));
  }

  const goal = pick(goals);
  const ends = tasks.map((task) => task.end.plus(chance(0.2) ? between(0, 2) : 0));
  if (goal === 'makespan' || goal === 'levels') model.minimize(max(ends), { level: 1 });
  if (goal === 'bounded' || goal === 'equal') {
    const makespan = model.intVar('makespan', origin, origin + horizon + 1);
    if (goal === 'equal') model.constraint(makespan.eq(max(ends)));
    else for (const end of ends) model.constraint(end.le(makespan));
    model.minimize(makespan.times(3));
  }
  if (goal === 'levels') model.maximize(sum(tasks.map((task) => task.start)));
  for (const task of goal === 'lateness' || goal === 'earliness' ? tasks : []) {
    const due = someTime();
    model.soft(between(1, 3)).penalty(task.end.excess(due));
    if (goal === 'earliness') model.soft(between(1, 3)).penalty(task.end.shortfall(due));
  }
  if (goal === 'keep') {
    const spans = tasks.map((task) => [task.name, someTime()]);
    model.soft(2).keep(Object.fromEntries(spans.map(([name, start]) => [name, { start, end: start + between(1, 2) }])));
  }
  return { model, fixed };
}
