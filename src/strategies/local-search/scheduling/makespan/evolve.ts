// Shortens a project's makespan with a population, whose members may come closer as the run goes on.
import type { Steps } from '../../../../expressions/steps.js';
import type { Found } from '../../../incumbent.js';
import type { Search, SearchContext } from '../../../search.js';
import { startingValues } from '../../../start.js';
import { Reporter } from '../report.js';
import { Rounds } from '../rounds.js';
import { durationOf, presenceOf, startOf } from '../structure/sums.js';
import type { Breeder, Counted } from './breeder.js';
import type { Campaign } from './campaign.js';
import { frameFor, type Frame } from './frame.js';
import { Pool, type Schedule } from './pool.js';
import type { Task } from './project.js';

const FIRST_ROUND_PER_TASK = 20_000;

/**
 * Hears of each record, as an assignment that is about to be reused; whether it meets every rule; and whether
 * deadlines still stand in the way of a better one.
 */
type Listener = (values: Float64Array, isSolution: boolean, hasDeadlines: boolean) => void;

/** It ends once it has met the project's bound. */
export function* evolve(context: SearchContext, campaign: Campaign, onRecord?: Listener): Search {
  const rounds = new Rounds(context.budget, FIRST_ROUND_PER_TASK * campaign.project.tasks.length);
  const reporter = yield* Reporter.create(campaign.project.shop, context.incumbent);
  yield* rounds.count(new Evolution(context, campaign, rounds, reporter, onRecord).run());
}

class Evolution {
  private readonly pool = new Pool<Schedule>();
  private readonly breeder: Breeder;
  private frame: Frame;
  /** The least makespan of a schedule that met its deadlines, and the length that beats it. */
  private record = Infinity;
  private goal: number;
  private shortest = Infinity;
  private known: Found | undefined = undefined;
  private births = 0;

  constructor(
    private readonly context: SearchContext,
    private readonly campaign: Campaign,
    private readonly rounds: Rounds,
    private readonly reporter: Reporter,
    private readonly onRecord: Listener | undefined,
  ) {
    this.breeder = campaign.createBreeder(context.random);
    this.frame = campaign.frame;
    this.goal = campaign.frame.goal;
  }

  *run(): Search {
    const { context, campaign, pool, rounds, reporter, breeder } = this;
    const { incumbent, random, hints, problem } = context;
    breeder.reframe(this.frame);
    yield;
    const isHinted = ({ modes }: Task): boolean => !Number.isNaN(hints[startOf(problem, modes[0].intervals[0])]);
    if (incumbent.best === undefined && campaign.project.tasks.some(isHinted))
      yield* this.raise(yield* this.adopt(hints));
    while (this.record > campaign.bound) {
      if (rounds.turn()) [pool.members, this.births] = [[], 0];
      const { members } = pool;
      const size = breeder.poolSize(rounds.expectedSteps);
      if (incumbent.best !== this.known && incumbent.best !== reporter.own && incumbent.best !== undefined) {
        this.known = incumbent.best;
        yield* this.raise(yield* this.adopt(this.known.values));
      } else if (this.births < size || members.length < 2) {
        this.births++;
        yield* this.raise(yield* breeder.sample());
      } else {
        const mother = random.below(members.length);
        const father = (mother + 1 + random.below(members.length - 1)) % members.length;
        const limit = members.length < size ? Infinity : members[members.length - 1].length;
        const child = yield* breeder.cross(members[mother], members[father], limit);
        if (child !== undefined) yield* this.raise(child);
      }
    }
  }

  /** Improves a schedule, reports the records on the way, and lets it compete for a place. */
  private *raise(born: Schedule): Counted<void> {
    const { breeder } = this;
    const { bound } = this.campaign;
    let schedule = born;
    do {
      if (schedule.length <= this.goal) schedule = yield* this.noteRecord(schedule);
      if (this.record <= bound) return;
      if (breeder.improve !== undefined) schedule = yield* breeder.improve(schedule, this.goal);
    } while (schedule.length <= this.goal);
    if (this.record === Infinity && schedule.length < this.shortest) {
      this.shortest = schedule.length;
      yield* this.report(schedule);
    }
    const radius = breeder.spacing * (1 - this.rounds.progress);
    this.pool.admit(schedule, radius, breeder.poolSize(this.rounds.expectedSteps));
  }

  /** Moves the goal past the schedule, and returns it as measured from then on. */
  private *noteRecord(found: Schedule): Counted<Schedule> {
    const { breeder } = this;
    const { project, horizon } = this.campaign;
    const schedule = yield* breeder.adopt(found.starts, found.modes);
    this.record = project.tasks.reduce(
      (most, { modes, tail }, task) =>
        Math.max(most, this.frame.origin + schedule.starts[task] + modes[schedule.modes[task]].duration + tail),
      project.makespan.least,
    );
    this.goal = Math.min(found.length, schedule.length) - 1;
    yield;
    const hasMoved = this.frame.hasDeadlines && this.record > this.campaign.bound;
    const frame = hasMoved ? frameFor(project, horizon, this.record - 1) : undefined;
    yield* this.report(schedule, frame);
    if (frame === undefined) return schedule;
    [this.frame, this.goal] = [frame, frame.goal];
    breeder.reframe(frame);
    yield;
    const members: Schedule[] = [];
    for (const { starts, modes } of this.pool.members) members.push(yield* breeder.adopt(starts, modes));
    this.pool.members = members.sort((first, second) => first.length - second.length);
    return yield* breeder.adopt(schedule.starts, schedule.modes);
  }

  private adopt(values: Float64Array): Counted<Schedule> {
    const { problem } = this.context;
    const { tasks } = this.campaign.project;
    const isChosen = (interval: number): boolean => values[presenceOf(problem, interval)] !== 0;
    const modes = Int32Array.from(tasks, (task) =>
      Math.max(
        0,
        task.modes.findIndex((mode) => mode.intervals.every(isChosen)),
      ),
    );
    const starts = tasks.map((task) => values[startOf(problem, task.modes[0].intervals[0])] || 0);
    return this.breeder.adopt(starts, modes);
  }

  /** What the project leaves out is taken from the best solution, or from the warm start. */
  private *report({ starts, modes }: Schedule, nextFrame = this.frame): Steps {
    const { lower, upper, variableCount } = this.context.problem;
    const { tasks, shop } = this.campaign.project;
    const { values } = this.reporter.direct;
    const put = (node: number, value: number): void => {
      if (node < variableCount) values[node] = Math.max(lower[node], Math.min(upper[node], value));
    };
    const write = (interval: number, start: number, duration: number, presence: number): void => {
      put(startOf(shop.problem, interval), start);
      put(durationOf(shop.problem, interval), duration);
      put(presenceOf(shop.problem, interval), presence);
    };
    yield;
    values.set(startingValues(this.context));
    for (let interval = 0; interval < shop.activityOf.length; interval++) write(interval, -Infinity, 0, 0);
    tasks.forEach((task, index) => {
      const { intervals, duration } = task.modes[modes[index]];
      for (const interval of intervals) write(interval, this.frame.origin + starts[index], duration, 1);
    });
    yield* this.reporter.follow();
    const isSolution = yield* this.reporter.offer();
    this.onRecord?.(values.subarray(0, variableCount), isSolution, nextFrame.hasDeadlines);
  }
}
