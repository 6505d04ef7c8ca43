// Generated shops and projects with side rules, as plain data that any solver can be given.
import alea from 'seedrandom/lib/alea.js';

export interface Operation {
  /** The machines that can do it, or one way with no machine. */
  ways: { machine: number | undefined; duration: number }[];
  /** By shared resource. */
  demands: number[];
  predecessors: number[];
  release: number;
  /** Set-ups depend on it. */
  family: number;
  due?: { time: number; lateCost: number; earlyCost: number };
}

export interface ShopData {
  operations: Operation[];
  /** By machine: when it stands still. */
  breaks: { start: number; end: number }[][];
  capacities: number[];
  /** From one family to another. */
  setups: number[][] | undefined;
  /** The longest wait after a predecessor. */
  longestWait: number | undefined;
  horizon: number;
}

export interface Recipe {
  jobs: number;
  /** With machines each job visits all of them; without, each job is a small network on four shared resources. */
  machines?: number;
  with: readonly ('releases' | 'choices' | 'breaks' | 'setups' | 'lateness' | 'earliness' | 'waits' | 'crew')[];
  /** Every time is multiplied by this. */
  unit?: number;
}

export const RECIPES: Record<string, Recipe> = {
  releases: { jobs: 15, machines: 10, with: ['releases'] },
  choices: { jobs: 15, machines: 10, with: ['choices'] },
  setups: { jobs: 15, machines: 8, with: ['setups'] },
  breaks: { jobs: 15, machines: 10, with: ['breaks'] },
  lateness: { jobs: 15, machines: 10, with: ['releases', 'lateness'] },
  earliness: { jobs: 12, machines: 6, with: ['lateness', 'earliness'] },
  waits: { jobs: 10, machines: 6, with: ['waits'] },
  crew: { jobs: 12, machines: 8, with: ['choices', 'crew'] },
  everything: { jobs: 15, machines: 6, with: ['releases', 'choices', 'breaks', 'setups', 'lateness'] },
  'waits-lateness': { jobs: 15, machines: 8, with: ['waits', 'choices', 'breaks', 'lateness'] },
  'project-lateness': { jobs: 8, with: ['releases', 'lateness'] },
  'project-milliseconds': { jobs: 8, with: ['releases'], unit: 60_000 },
  'large-shop': { jobs: 200, machines: 20, with: ['releases', 'choices'] },
  'large-lateness': { jobs: 200, machines: 10, with: ['releases', 'lateness', 'breaks'] },
  'large-waits': { jobs: 50, machines: 10, with: ['waits', 'releases'] },
  'large-project': { jobs: 300, with: [] },
};

const PROJECT_STEPS = 10;
const FAMILIES = 5;

export function generateShop({ jobs, machines = 0, with: rules, unit = 1 }: Recipe, seed: string): ShopData {
  const random = alea(seed);
  const between = (least: number, most: number): number => least + Math.floor(random() * (most - least + 1));
  const times = <Item>(count: number, make: (index: number) => Item): Item[] =>
    Array.from({ length: count }, (_, index) => make(index));
  const capacities = machines === 0 ? times(4, () => between(15, 22)) : rules.includes('crew') ? [machines] : [];
  const operations: Operation[] = [];
  for (let job = 0; job < jobs; job++) {
    const first = operations.length;
    const route = times(machines, (machine) => ({ machine, key: random() })).sort((one, other) => one.key - other.key);
    const release = rules.includes('releases') ? unit * between(0, 30 * jobs) : 0;
    const family = between(0, FAMILIES - 1);
    let work = 0;
    for (let step = 0; step < (machines || PROJECT_STEPS); step++) {
      const duration = between(5, 95);
      const ways = [{ machine: route[step]?.machine, duration: unit * duration }];
      for (let extra = rules.includes('choices') ? between(0, 2) : 0; extra > 0; extra--) {
        const machine = between(0, machines - 1);
        if (ways.every((way) => way.machine !== machine))
          ways.push({ machine, duration: unit * between(duration, 1.5 * duration) });
      }
      const earlier =
        machines > 0
          ? [step - 1]
          : step === PROJECT_STEPS - 1
            ? times(step, (index) => index)
            : [between(-2, step - 1)];
      const predecessors = earlier.filter((index) => index >= 0).map((index) => first + index);
      const demands = capacities.map(() => (machines > 0 ? between(1, 2) : between(0, 9)));
      operations.push({ ways, demands, predecessors, release, family });
      work += unit * duration;
    }
    if (!rules.includes('lateness')) continue;
    const isEarlyCostly = rules.includes('earliness');
    const time = release + Math.round(work * (isEarlyCostly ? 1 + 2 * random() : machines > 0 ? 1.3 : 0.6));
    operations[operations.length - 1].due = {
      time,
      lateCost: between(1, 4),
      earlyCost: isEarlyCostly ? between(1, 2) : 0,
    };
  }
  const horizon = unit * 120 * (machines > 0 ? 3 * (jobs + machines) : operations.length);
  const breaksFrom = (offset: number): ShopData['breaks'][number] =>
    times(Math.floor(horizon / unit / 300), (day) => ({
      start: unit * (300 * day + offset),
      end: unit * (300 * day + offset + 30),
    }));
  return {
    operations,
    breaks: times(machines, () => (rules.includes('breaks') ? breaksFrom(between(100, 270)) : [])),
    capacities,
    setups: rules.includes('setups')
      ? times(FAMILIES, (from) => times(FAMILIES, (to) => (from === to ? 0 : unit * between(15, 30))))
      : undefined,
    longestWait: rules.includes('waits') ? unit * 20 : undefined,
    horizon,
  };
}
