// A quick first solution from a warm start that is nearly right. Only the variables of its broken rules may change, and
// only the hard rules that read them are compiled, so it comes long before the whole model could be.
import { compile } from '../compile/compile.js';
import { Random } from '../engines/random.js';
import { Graph, isConstant } from '../expressions/graph.js';
import { isDecision, type Node } from '../expressions/node.js';
import { Statement } from '../expressions/rules.js';
import { Pace, type Steps } from '../expressions/steps.js';
import { Incumbent } from '../strategies/incumbent.js';
import { localSearchEngine } from '../strategies/local-search/local-search.js';
import type { Checker, Verdict } from './checker.js';
import type { Clock } from './clock.js';

/** With more of the variables in doubt, the whole search is about as quick, and it minds the costs. */
const MOST_IN_DOUBT = 0.25;
const STEPS = { least: 30_000, perVariable: 300, shareOfRun: 0.1 };

export class Mending {
  constructor(
    private readonly checker: Checker,
    private readonly pins: Float64Array,
    private readonly clock: Clock,
    private readonly seed: number | string,
  ) {}

  /** Gives a checked solution, or nothing. `verdict` is that on the hints, if they have no gap. */
  *mend(hints: Float64Array, verdict: Verdict | undefined): Steps<Verdict | undefined> {
    const { checker, pins } = this;
    const { decisions, owner } = checker.statement;
    const inDoubt = new Set<number>();
    const filled = hints.map((hint, index) => {
      if (!Number.isNaN(hint)) return hint;
      inDoubt.add(index);
      return decisions[index].data.domain.lower;
    });
    if (inDoubt.size > MOST_IN_DOUBT * decisions.length) return undefined;
    const start = verdict ?? (yield* checker.check(filled, pins));
    if (start.feasible) return start;

    const broken = start.breaches.flatMap(({ rule }) => (rule.kind === 'hard' ? [rule.node] : []));
    for (const node of (yield* new Graph(owner.nodeCount).add(broken)).nodes)
      if (isDecision(node) && Number.isNaN(pins[node.data.index])) inDoubt.add(node.data.index);
    if (inDoubt.size === 0 || inDoubt.size > MOST_IN_DOUBT * decisions.length) return undefined;
    const values = yield* this.search(start.assignment, inDoubt);
    const mended = values && (yield* checker.check(values, pins));
    return mended?.feasible ? mended : undefined;
  }

  /** The hard rules that read any of these decisions, with no costs. */
  private *rulesOn(free: ReadonlySet<number>): Steps<Statement> {
    const { graph, statement } = this.checker;
    const marks = new Uint8Array(graph.nodes.length);
    const isMarked = (node: Node): boolean => !isConstant(node) && marks[graph.indexOf(node)] === 1;
    const pace = new Pace();
    for (let index = 0; index < marks.length; index++) {
      const node = graph.nodes[index];
      marks[index] = +(isDecision(node) ? free.has(node.data.index) : node.inputs.some(isMarked));
      if (pace.due(node.inputs.length)) yield;
    }
    const rules = statement.rules.filter(({ kind, node }) => kind === 'hard' && isMarked(node));
    // The model may have gained variables since the run's own statement was made.
    return Object.assign(new Statement(statement.owner, rules, []), {
      variables: statement.variables,
      decisions: statement.decisions,
    });
  }

  private *search(hints: Float64Array, free: ReadonlySet<number>): Steps<Float64Array | undefined> {
    const { clock } = this;
    const part = yield* this.rulesOn(free);
    const graph = yield* new Graph(part.owner.nodeCount).add(part.rules.map(({ node }) => node));
    const held = hints.map((value, index) => (free.has(index) ? NaN : value));
    const incumbent = new Incumbent([]);
    const limit =
      clock.steps + Math.min(STEPS.least + STEPS.perVariable * free.size, STEPS.shareOfRun * clock.stepsLeft());
    const search = localSearchEngine.search({
      problem: yield* compile(part, graph, held),
      incumbent,
      hints,
      random: new Random(this.seed),
      budget: { progress: () => undefined, stepsLeft: () => Math.max(0, Math.ceil(limit - clock.steps)) },
      memory: new Map(),
      nameOf: (variable) => part.decisions[variable].data.name,
      count: () => undefined,
    });
    for (const steps of search) {
      clock.steps += steps ?? 0;
      if (incumbent.best !== undefined || clock.steps >= limit) break;
      yield;
    }
    return incumbent.best?.values;
  }
}
