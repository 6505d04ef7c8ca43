// One solve from start to result: compiles, drives the search, and checks and hands over what it finds.
import { compile } from '../compile/compile.js';
import { Random } from '../engines/random.js';
import type { Statement } from '../expressions/rules.js';
import type { Steps } from '../expressions/steps.js';
import { compareCosts, leastCosts, type Problem } from '../problem/problem.js';
import { Incumbent, type Found } from '../strategies/incumbent.js';
import { LOCAL_SEARCH } from '../strategies/local-search/method.js';
import type { Engine, Search, SearchContext } from '../strategies/search.js';
import { Checker, type Verdict } from './checker.js';
import { Clock, type StoppedBy } from './clock.js';
import { readHints } from './given-values.js';
import { Mending } from './mending.js';
import type { SolveOptions } from './options.js';
import type { Result } from './result.js';
import { createSolution, total, type Solution } from './solution.js';
import { Briefing } from './team/briefing.js';
import { TeamSearch } from './team/team-search.js';
import { Team } from './team/team.js';
import { crewFor } from './team/workers-option.js';

const PROGRESS_EVERY_MS = 200;
/** The search gets this many times the time of a check before the next one. */
const SEARCH_PER_CHECK = 20;
/** About how many of the model's nodes and edges a check covers in the time of one step. */
const CHECKED_PER_STEP = 16;
/** For each variable. */
const STEPS_WHEN_HOPELESS = 200;

export class Job {
  readonly clock: Clock;
  private readonly counters: Record<string, number> = {};
  private incumbent: Incumbent | undefined = undefined;
  private best: Solution | undefined = undefined;
  private closest: Solution | undefined = undefined;
  /** The incumbent's solution that `best` was made from. */
  private checked: Found | undefined = undefined;
  /** A worker's solution, which was checked before it became the incumbent's. */
  private adopted: { readonly found: Found | undefined; readonly verdict: Verdict } | undefined = undefined;
  private team: Team | undefined = undefined;
  private lastCheck = { endedMs: 0, tookMs: 0, steps: 0 };
  private reportedMs = 0;
  private solutions = 0;
  private compileMs = 0;

  /** `deliver` gets each better solution, and may hold the job up by returning a promise. */
  constructor(
    private readonly statement: Statement,
    private readonly options: SolveOptions,
    private readonly pins: Float64Array,
    private readonly engine: Engine,
    private readonly deliver: (solution: Solution) => Promise<void> | undefined,
  ) {
    this.clock = new Clock(options, () => {
      this.team?.attend();
      this.reportProgress();
    });
  }

  async run(): Promise<Result> {
    const { signal } = this.options;
    const wake = (): void => this.team?.notify();
    signal?.addEventListener('abort', wake);
    try {
      return this.resultOf(await this.solve());
    } catch (thrown) {
      throw this.statement.blame(thrown);
    } finally {
      signal?.removeEventListener('abort', wake);
      if (this.team !== undefined) await this.team.release();
    }
  }

  /** Nobody wants more. */
  abandon(): void {
    this.clock.isAbandoned = true;
    this.team?.notify();
  }

  private async solve(): Promise<StoppedBy> {
    const { clock, statement, pins } = this;
    const crew = clock.interruption() === undefined ? crewFor(this.options) : undefined;
    this.team = crew && new Team(crew);
    const hints = await clock.complete(readHints(statement, this.options.initial, pins));
    const isComplete = !hints.includes(NaN);
    const checker = await clock[isComplete ? 'complete' : 'attempt'](Checker.create(statement));
    if (checker === undefined) return clock.interruption() as StoppedBy;
    const given = isComplete ? await clock.complete(checker.check(hints, pins)) : undefined;
    if (given?.feasible === false) this.closest = createSolution(statement, given, clock.elapsedMs, 'initial');
    const start = given?.feasible ? given : await this.mend(hints, given, checker);
    const finder = start === given ? 'initial' : LOCAL_SEARCH;
    if (start) await this.publish(start, finder);
    if ((given && !pins.includes(NaN)) || start?.costs.length === 0) return 'proof';

    const problem = await clock.attempt(compile(statement, checker.graph, pins));
    this.compileMs = clock.elapsedMs;
    if (problem === undefined) return clock.interruption() as StoppedBy;
    const incumbent = (this.incumbent = new Incumbent(leastCosts(problem)));
    if (start) incumbent.offer(start.assignment, start.costs, finder);
    this.checked = incumbent.best;

    const context = this.contextOf(problem, hints, incumbent);
    const stoppedBy = await (this.team === undefined
      ? this.drive(this.engine.search(context), context, checker)
      : this.driveTeam(this.team, context, checker));
    await this.checkBest(incumbent, checker);
    if (this.best === undefined && incumbent.closest !== undefined) await this.checkClosest(incumbent.closest, checker);
    return stoppedBy;
  }

  /** Whoever chose another strategy wants to see what that one finds. */
  private async mend(hints: Float64Array, given: Verdict | undefined, checker: Checker): Promise<Verdict | undefined> {
    const { initial, seed = 0 } = this.options;
    if (initial === undefined || !['auto', LOCAL_SEARCH].includes(this.engine.name)) return undefined;
    return this.clock.attempt(new Mending(checker, this.pins, this.clock, seed).mend(hints, given));
  }

  private contextOf(problem: Problem, hints: Float64Array, incumbent: Incumbent): SearchContext {
    const { counters, options } = this;
    return {
      problem,
      incumbent,
      hints,
      random: new Random(options.seed ?? 0),
      budget: this.clock,
      memory: options.memory ?? new Map(),
      nameOf: (variable) => this.statement.decisions[variable].data.name,
      count: (counter, amount) => (counters[counter] = (counters[counter] ?? 0) + amount),
    };
  }

  private async driveTeam(team: Team, context: SearchContext, checker: Checker): Promise<StoppedBy> {
    const { clock, options } = this;
    const briefing = new Briefing(this.statement, this.pins, options.source);
    await clock.complete(briefing.check(context.problem));
    const adopt = (claim: Found): Steps<boolean> => this.adopt(claim, context.incumbent, checker);
    const work = new TeamSearch(team, this.engine, context, clock, options, adopt);
    const stoppedBy = await this.drive(work.search(briefing), context, checker);
    const isProven = (await work.finish()) || context.incumbent.isOptimal;
    return isProven && stoppedBy !== 'target' ? 'proof' : stoppedBy;
  }

  private *adopt({ values, costs, strategy }: Found, incumbent: Incumbent, checker: Checker): Steps<boolean> {
    const verdict = yield* checker.check(values, this.pins);
    if (!verdict.feasible || verdict.costs.join() !== costs.join()) return false;
    if (incumbent.offer(values, costs, strategy)) this.adopted = { found: incumbent.best, verdict };
    return true;
  }

  private async drive(search: Search, { problem, incumbent }: SearchContext, checker: Checker): Promise<StoppedBy> {
    const { clock, options, team } = this;
    // The search still gets a moment, to have something to show as the closest.
    const isHopeless = problem.constraints.some((node) => problem.upper[node] === 0);
    clock.beginSearch();
    try {
      for (let seen = incumbent.best; ;) {
        if (incumbent.isOptimal) return 'proof';
        if (seen !== undefined && total(seen.costs) <= (options.targetCost ?? -Infinity)) return 'target';
        const limit = clock.limitReached();
        if (isHopeless && (limit !== undefined || clock.steps >= STEPS_WHEN_HOPELESS * (1 + problem.variableCount)))
          return 'proof';
        if (limit !== undefined) return limit;
        const step = search.next();
        if (step.done) return step.value ?? (isHopeless || incumbent.isOptimal ? 'proof' : 'strategy');
        clock.steps += step.value ?? 0;
        if (incumbent.best !== seen) clock.noteImprovement();
        seen = incumbent.best;
        if (seen !== this.checked && (seen === this.adopted?.found || this.isCheckDue(checker)))
          await this.checkBest(incumbent, checker);
        if (team?.isResting) await clock.endSlice(() => team.news(clock.msToLimit));
        else if (clock.isSliceOver) await clock.endSlice();
      }
    } finally {
      search.return();
    }
  }

  private isCheckDue({ graph }: Checker): boolean {
    const { clock, lastCheck } = this;
    if (this.best === undefined) return true;
    if (!clock.isRepeatable) return clock.elapsedMs - lastCheck.endedMs >= SEARCH_PER_CHECK * lastCheck.tookMs;
    return (
      clock.steps - lastCheck.steps >=
      (SEARCH_PER_CHECK * (graph.edgeCount + 8 * graph.nodes.length)) / CHECKED_PER_STEP
    );
  }

  private async checkBest({ best }: Incumbent, checker: Checker): Promise<void> {
    if (best === undefined || best === this.checked) return;
    const { clock, adopted } = this;
    const beganMs = clock.elapsedMs;
    const verdict =
      best === adopted?.found ? adopted.verdict : await clock.complete(checker.check(best.values, this.pins));
    if (!verdict.feasible || compareCosts(verdict.costs, best.costs) !== 0) throw disagreement(best, verdict);
    this.checked = best;
    this.lastCheck = { endedMs: clock.elapsedMs, tookMs: clock.elapsedMs - beganMs, steps: clock.steps };
    await this.publish(verdict, best.strategy);
  }

  private async checkClosest({ values, strategy }: NonNullable<Incumbent['closest']>, checker: Checker): Promise<void> {
    const verdict = await this.clock.complete(checker.check(values, this.pins));
    // It may have broken only an interval's own bounds, which the check has mended.
    if (verdict.feasible) return this.publish(verdict, strategy);
    const solution = createSolution(this.statement, verdict, this.clock.elapsedMs, strategy);
    const brokenIn = ({ violations }: Solution): number => violations.filter(({ hard }) => hard).length;
    if (this.closest === undefined || brokenIn(solution) <= brokenIn(this.closest)) this.closest = solution;
  }

  private async publish(verdict: Verdict, strategy: string): Promise<void> {
    this.best = createSolution(this.statement, verdict, this.clock.elapsedMs, strategy);
    this.solutions++;
    await this.deliver(this.best);
  }

  private reportProgress(): void {
    const { elapsedMs, steps } = this.clock;
    if (elapsedMs - this.reportedMs < PROGRESS_EVERY_MS) return;
    this.reportedMs = elapsedMs;
    this.options.onProgress?.({
      elapsedMs,
      steps,
      bestCost: this.best?.cost,
      bound: this.incumbent && total(this.incumbent.bounds),
    });
  }

  private resultOf(stoppedBy: StoppedBy): Result {
    const { best, clock, incumbent, compileMs, solutions } = this;
    const isProven = stoppedBy === 'proof';
    return {
      status: best === undefined ? (isProven ? 'infeasible' : 'unknown') : isProven ? 'optimal' : 'feasible',
      best,
      closest: best === undefined ? this.closest : undefined,
      bound: isProven ? best?.cost : incumbent && total(incumbent.bounds),
      stoppedBy,
      stats: { ...this.counters, elapsedMs: clock.elapsedMs, compileMs, steps: clock.steps, solutions },
    };
  }
}

function disagreement(claim: Found, { feasible, costs, breaches }: Verdict): Error {
  const broken = breaches.find(({ rule }) => rule.kind === 'hard')?.rule.name;
  const fault = feasible ? `costs [${costs.join(', ')}], not [${claim.costs.join(', ')}]` : `breaks rule "${broken}"`;
  return new Error(
    `A solution from ${claim.strategy} failed its check: it ${fault}. Make sure that every rule's function is pure, ` +
      'so that the same arguments always give the same result. If they all are, this is a fault in myrmex.',
  );
}
