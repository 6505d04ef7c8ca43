// What `solutions()` and `explain()` share: their options, and a solver on the hard rules that runs within limits.
import { compile } from '../compile/compile.js';
import { Solver } from '../engines/propagation/solver.js';
import { Random } from '../engines/random.js';
import { refuse } from '../expressions/arguments.js';
import { Graph } from '../expressions/graph.js';
import { Statement } from '../expressions/rules.js';
import type { Steps } from '../expressions/steps.js';
import type { Values } from '../expressions/stored-values.js';
import type { Problem } from '../problem/problem.js';
import { counted, exactSize, LARGEST_SIZE } from '../strategies/exact/effort.js';
import { Clock, type StoppedBy } from './clock.js';
import { readPins } from './given-values.js';
import { requireSolveOptions, type Limits } from './options.js';

/** The options of `model.solutions()` and `model.explain()`. */
export interface InquiryOptions extends Limits {
  /** Pins, in the form of `solution.values`. An unknown name or an impossible value is an error. */
  fixed?: Values;
  /** Another seed may give another order of solutions, or another conflict. */
  seed?: number | string;
}

export class Inquiry {
  readonly options: InquiryOptions;
  readonly pins: Float64Array;
  /** The model without its costs. */
  readonly hard: Statement;

  constructor(
    readonly statement: Statement,
    options: InquiryOptions | undefined,
    readonly caller: string,
  ) {
    this.options = requireSolveOptions(options, caller, ['timeLimitMs', 'maxSteps', 'signal', 'fixed', 'seed']);
    this.pins = readPins(statement, this.options.fixed);
    this.hard = new Statement(
      statement.owner,
      statement.rules.filter(({ kind }) => kind === 'hard'),
      [],
    );
  }
}

/** One attempt at an inquiry. Its time runs from when it is made. */
export class Attempt {
  readonly solver = new Solver();
  readonly clock: Clock;
  readonly random: Random | undefined;
  /** Set once a limit has ended it. */
  stoppedBy: StoppedBy | undefined = undefined;

  constructor(private readonly inquiry: Inquiry) {
    const { seed } = inquiry.options;
    this.clock = new Clock(inquiry.options);
    this.random = seed === undefined ? undefined : new Random(seed);
  }

  *compile(pins?: Float64Array): Steps<Problem> {
    const { hard, caller } = this.inquiry;
    const graph = yield* new Graph(hard.owner.nodeCount).add(hard.rules.map(({ node }) => node));
    const problem = yield* compile(hard, graph, pins);
    if (exactSize(problem) < Infinity) return problem;
    return refuse(
      `The model is too large for ${caller}:`,
      `its hard rules would take more than ${LARGEST_SIZE / 1e6} million literals. Ask about a part of it, such as a shorter period.`,
    );
  }

  /** Does work in slices. Gives nothing if a limit is reached first. */
  async run<Result>(work: Steps<Result>): Promise<Result | undefined> {
    const { clock } = this;
    const steps = counted(this.solver, work, clock);
    try {
      while ((this.stoppedBy = clock.limitReached()) === undefined) {
        const step = steps.next();
        if (step.done) return step.value;
        clock.steps += step.value;
        if (clock.isSliceOver) await clock.endSlice();
      }
      return undefined;
    } catch (thrown) {
      throw this.inquiry.statement.blame(thrown);
    }
  }
}
