// Ways to choose which variables of a solution to free, each following some structure of the problem.
import { KINDS } from '../../constraints/registry.js';
import { DirectEvaluator } from '../../engines/direct.js';
import type { Random } from '../../engines/random.js';
import { SparseSet } from '../../engines/sparse-set.js';
import { firstAtLeast } from '../../expressions/domain.js';
import { INTERVAL_PARTS } from '../../expressions/intervals.js';
import { Pace, type Steps } from '../../expressions/steps.js';
import { groupByKey, listOf, type Adjacency } from '../../problem/adjacency.js';
import { kindOf, type Problem } from '../../problem/problem.js';
import { Scopes } from '../../problem/scopes.js';

/** Adds to `freed` until it has about so many variables. */
export type Neighbourhood = (size: number) => void;

const SEQUENCE_KINDS = ['runLength', 'automaton'];
/** A rule over more nodes than this says little about which variables belong together. */
const LARGEST_CONE = 4000;

export class Neighbourhoods {
  readonly freed: SparseSet;
  /** Nodes visited since the caller last cleared it. */
  work = 0;
  private readonly scopes: Scopes;
  private readonly evaluator: DirectEvaluator;
  private readonly sequences: Int32Array[] = [];
  /** By cost term: how much it and those before it cost above their least. */
  private readonly regrets: Float64Array;

  static *create(problem: Problem, random: Random): Steps<Neighbourhoods> {
    const neighbourhoods = new Neighbourhoods(problem, random, yield* groupByKey(problem.inputs, problem.nodeCount));
    yield* neighbourhoods.findSequences();
    return neighbourhoods;
  }

  private constructor(
    private readonly problem: Problem,
    private readonly random: Random,
    /** By node: the edges that read it. */
    private readonly uses: Adjacency,
  ) {
    this.freed = new SparseSet(problem.variableCount);
    this.scopes = new Scopes(problem);
    this.evaluator = new DirectEvaluator(problem, KINDS);
    this.regrets = new Float64Array(problem.costs.nodes.length);
  }

  /** Those that the problem has the structure for. */
  list(): Neighbourhood[] {
    const list = [this.scattered, this.related];
    if (this.regrets.length > 1) list.push(this.costly);
    if (this.sequences.length > 1) list.push(this.wholeSequences, this.acrossSequences);
    if (this.problem.intervals.length > INTERVAL_PARTS) list.push(this.timeWindow);
    return list.map((neighbourhood) => neighbourhood.bind(this));
  }

  /** Sets the solution that the neighbourhoods lie around. */
  *centreOn(values: Float64Array): Steps {
    const { costs, lower, upper } = this.problem;
    yield* this.evaluator.score(values);
    let total = 0;
    costs.nodes.forEach((node, term) => {
      const weight = costs.weights[term];
      this.regrets[term] = total += weight * (this.evaluator.values[node] - (weight > 0 ? lower[node] : upper[node]));
    });
  }

  private scattered(size: number): void {
    for (let tries = 0; this.freed.size < size && tries < 8 * size; tries++)
      this.freed.add(this.random.below(this.problem.variableCount));
  }

  /** Spreads from variable to variable through the rules that they share. */
  private related(size: number): void {
    const { freed, random } = this;
    if (freed.size === 0) freed.add(random.below(this.problem.variableCount));
    for (let tries = 0; freed.size < size && tries < 4 * size; tries++)
      this.freeScope(this.ruleAbove(freed.items[random.below(freed.size)]), size);
    this.scattered(size);
  }

  /** Begins with a wish that is broken, chosen by what it costs. */
  private costly(size: number): void {
    const { regrets } = this;
    const term = firstAtLeast(regrets, (1 - this.random.next()) * regrets[regrets.length - 1]);
    this.freeScope(this.problem.costs.nodes[term], Math.ceil(size / 2));
    this.related(size);
  }

  private wholeSequences(size: number): void {
    this.freeBlock(size, Infinity);
  }

  /** The same stretch of many sequences. */
  private acrossSequences(size: number): void {
    const shortest = Math.max(3, size / this.sequences.length);
    this.freeBlock(size, Math.ceil(shortest * (1 + 2 * this.random.next())));
  }

  private freeBlock(size: number, width: number): void {
    const place = this.random.next();
    for (const index of this.random.shuffle([...this.sequences.keys()])) {
      const sequence = this.sequences[index];
      const from = Math.floor(place * (Math.max(0, sequence.length - width) + 1));
      for (const variable of sequence.subarray(from, Math.min(sequence.length, from + width))) this.freed.add(variable);
      if (this.freed.size >= size) return;
    }
  }

  /** The intervals that start nearest to one of them, with any absent ones that chance picks. */
  private timeWindow(size: number): void {
    const { intervals, variableCount } = this.problem;
    const { values } = this.evaluator;
    const count = intervals.length / INTERVAL_PARTS;
    const someStart = (): number => values[intervals[INTERVAL_PARTS * this.random.below(count)]];
    const centre = someStart();
    const distances = Array.from({ length: count }, (_, index) => {
      const isPresent = values[intervals[INTERVAL_PARTS * index + 2]] === 1;
      return Math.abs((isPresent ? values[intervals[INTERVAL_PARTS * index]] : someStart()) - centre);
    });
    this.work += 10 * count;
    for (const index of [...distances.keys()].sort((first, second) => distances[first] - distances[second])) {
      if (this.freed.size >= size) return;
      for (const part of intervals.subarray(INTERVAL_PARTS * index, INTERVAL_PARTS * (index + 1)))
        if (part < variableCount) this.freed.add(part);
    }
    this.related(size);
  }

  /** Climbs from a node through random users, to one that has none. */
  private ruleAbove(variable: number): number {
    let node = variable;
    for (let edges = listOf(this.uses, node); edges.length > 0; edges = listOf(this.uses, node)) {
      node = firstAtLeast(this.problem.firstEdge, edges[this.random.below(edges.length)] + 1) - 1;
      this.work += 4;
    }
    return node;
  }

  private freeScope(node: number, size: number): void {
    const variables = this.scopes.variables(node, LARGEST_CONE);
    this.work += variables === undefined ? LARGEST_CONE : 10 + 3 * variables.length;
    for (const variable of this.random.shuffle(variables ?? [])) if (this.freed.size < size) this.freed.add(variable);
  }

  private *findSequences(): Steps {
    const { problem } = this;
    const seen = new Set<number>();
    const pace = new Pace();
    for (let node = problem.variableCount; node < problem.nodeCount; node++) {
      const variables = SEQUENCE_KINDS.includes(kindOf(problem, node))
        ? this.scopes.variables(node, LARGEST_CONE)
        : undefined;
      if (variables !== undefined && !seen.has(variables[0])) {
        seen.add(variables[0]);
        this.sequences.push(variables);
      }
      if (pace.due(16 * (variables?.length ?? 0))) yield;
    }
  }
}
