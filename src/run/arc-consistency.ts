// One run of DRAC from start to result: compiles, drives the agents within the limits, and names what is left.
import { compile } from '../compile/compile.js';
import { Random } from '../engines/random.js';
import { rangeDomain, valueAt, type Domain } from '../expressions/domain.js';
import { EnumVar } from '../expressions/enums.js';
import { IntervalVar } from '../expressions/intervals.js';
import { isDecision, type Node } from '../expressions/node.js';
import type { Statement } from '../expressions/rules.js';
import { Pace, type Steps } from '../expressions/steps.js';
import type { Values } from '../expressions/stored-values.js';
import type { Variable } from '../expressions/variables.js';
import type { Problem } from '../problem/problem.js';
import type { DracMessage } from '../strategies/agents/drac/agent.js';
import { dracSociety, InterfaceAgent } from '../strategies/agents/drac/drac.js';
import { requireFewValues } from '../strategies/agents/drac/relations.js';
import { convene, type Setting } from '../strategies/agents/society.js';
import { Checker } from './checker.js';
import { Clock, type StoppedBy } from './clock.js';
import { readPins } from './given-values.js';
import type { Limits } from './options.js';

/** The options of `drac()`. */
export interface DracOptions extends Limits {
  /** Decides the order in which messages arrive, which changes `stats` but never the answer. Default 0. */
  seed?: number | string;
  /** Pins, in the form of `solution.values`. */
  fixed?: Values;
}

/** What `drac()` counted. */
export interface DracStats {
  readonly elapsedMs: number;
  /** The work that `maxSteps` limits. */
  readonly steps: number;
  /** The constraint agents. */
  readonly agents: number;
  readonly messages: number;
  /** Tests of a rule on a tuple of values. */
  readonly checks: number;
  /** The part of `checks` that agents made before reading any message. */
  readonly startupChecks: number;
  /** The longest chain of checks that had to follow one another. */
  readonly nonConcurrentChecks: number;
}

/** What `drac()` found. */
export interface DracResult {
  /** False proves that there is no solution; true does not prove that there is one. Absent if a limit came first. */
  readonly consistent: boolean | undefined;
  /** Each variable's remaining values by name, in the form of `solution.values`. All are empty if it is inconsistent. */
  readonly domains: Readonly<Record<string, readonly unknown[]>>;
  readonly stoppedBy: StoppedBy;
  readonly stats: DracStats;
}

type Remaining = (part: Node) => Iterable<number>;

function* valuesLeft(domain: Domain, deleted: Uint8Array | undefined): Generator<number> {
  for (let position = 0; position < domain.size; position++) if (!deleted?.[position]) yield valueAt(domain, position);
}

function* storedValues(variable: Variable, remaining: Remaining): Generator<unknown> {
  const [first, duration, present] = variable.parts;
  if (!(variable instanceof IntervalVar)) {
    for (const value of remaining(first))
      yield variable instanceof EnumVar ? variable.choices.stored[value] : variable.decode([value], 0);
    return;
  }
  const presences = [...remaining(present)];
  if (presences.includes(0)) yield null;
  if (!presences.includes(1)) return;
  for (const start of remaining(first)) {
    for (const length of remaining(duration)) {
      if (start + length <= variable.latestEnd) yield { start, end: start + length };
    }
  }
}

function* listDomains({ variables }: Statement, remaining: Remaining): Steps<DracResult['domains']> {
  const entries: [string, unknown[]][] = [];
  const pace = new Pace();
  for (const variable of variables) {
    const values: unknown[] = [];
    for (const value of storedValues(variable, remaining)) {
      values.push(value);
      if (pace.due()) yield;
    }
    entries.push([variable.name, values]);
    if (pace.due(32)) yield;
  }
  return Object.fromEntries(entries);
}

export class ArcConsistencyJob {
  private readonly clock: Clock;
  private readonly pins: Float64Array;
  private readonly counters = { agents: 0, messages: 0, checks: 0, startupChecks: 0, nonConcurrentChecks: 0 };

  constructor(
    private readonly statement: Statement,
    private readonly options: DracOptions,
    private readonly setting?: Setting<DracMessage>,
  ) {
    this.clock = new Clock(options);
    this.pins = readPins(statement, options.fixed);
    const sizeOf = (part: Node): number => (isDecision(part) ? this.domainOf(part.data).size : 1);
    const countOf = ({ parts }: Variable): number => parts.slice(0, 2).reduce((count, part) => count * sizeOf(part), 1);
    requireFewValues(statement.variables.reduce((count, variable) => count + countOf(variable), 0));
  }

  async run(): Promise<DracResult> {
    const { clock, statement } = this;
    try {
      const checker = await clock.attempt(Checker.create(statement));
      const problem = checker && (await clock.attempt(compile(statement, checker.graph, this.pins)));
      const agent = problem && (await this.propagate(problem));
      const consistent = agent?.isConsistent;
      const stoppedBy = consistent === undefined ? (clock.limitReached() as StoppedBy) : 'proof';
      const remaining: Remaining = (part) => {
        if (consistent === false) return [];
        return isDecision(part)
          ? valuesLeft(this.domainOf(part.data), agent?.deleted.get(part.data.index))
          : [part.lower];
      };
      const domains = await clock.complete(listDomains(statement, remaining));
      const stats = { ...this.counters, elapsedMs: clock.elapsedMs, steps: clock.steps };
      return { consistent, domains, stoppedBy, stats };
    } catch (thrown) {
      throw statement.blame(thrown);
    }
  }

  private domainOf({ index, domain }: { index: number; domain: Domain }): Domain {
    const pin = this.pins[index];
    return Number.isNaN(pin) ? domain : rangeDomain(pin, pin);
  }

  private async propagate(problem: Problem): Promise<InterfaceAgent> {
    const { clock } = this;
    const agent = new InterfaceAgent(problem);
    const count = (counter: string, amount: number): unknown => Object.assign(this.counters, { [counter]: amount });
    const context = { problem, random: new Random(this.options.seed ?? 0), budget: clock, count };
    const work = convene(context, dracSociety, null, agent, this.setting);
    while (clock.limitReached() === undefined) {
      const step = work.next();
      if (step.done) break;
      clock.steps += step.value ?? 0;
      if (clock.isSliceOver) await clock.endSlice();
    }
    work.return();
    return agent;
  }
}
