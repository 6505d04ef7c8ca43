// Judges an assignment by the plain meanings of the rules as stated. Nothing reaches the user without passing here.
import { positionOf } from '../expressions/domain.js';
import { evaluateGraph } from '../expressions/evaluate.js';
import { FunctionFault } from '../expressions/function-fault.js';
import { Graph } from '../expressions/graph.js';
import { IntervalVar } from '../expressions/intervals.js';
import { isDecision, isUnsafe, type Node } from '../expressions/node.js';
import type { StatedRule, Statement } from '../expressions/rules.js';
import { Pace, type Steps } from '../expressions/steps.js';

/** A broken hard rule, or a soft one that costs something. */
export interface Breach {
  readonly rule: StatedRule;
  readonly cost: number;
  /** What to blame: the rule's node, or of a `keep` rule the conditions that are true. */
  readonly nodes: readonly Node[];
}

export interface Verdict {
  readonly assignment: Float64Array;
  readonly feasible: boolean;
  readonly costs: number[];
  readonly breaches: readonly Breach[];
}

function* rootsOf({ rules }: Statement): Generator<Node> {
  for (const rule of rules) yield rule.node;
}

export class Checker {
  static *create(statement: Statement): Steps<Checker> {
    return new Checker(statement, yield* new Graph(statement.owner.nodeCount).add(rootsOf(statement)));
  }

  private constructor(
    readonly statement: Statement,
    readonly graph: Graph,
  ) {}

  /** A copy in which no stretchable interval passes its latest end. */
  private *tidy(values: Float64Array): Steps<Float64Array> {
    const assignment = values.slice();
    const pace = new Pace();
    for (const variable of this.statement.variables) {
      if (pace.due()) yield;
      if (!(variable instanceof IntervalVar)) continue;
      const [start, duration] = variable.parts;
      if (!isDecision(start) || !isDecision(duration)) continue;
      assignment[duration.data.index] = Math.min(
        assignment[duration.data.index],
        variable.latestEnd - assignment[start.data.index],
      );
    }
    return assignment;
  }

  /** `pins` has NaN where a decision is free. */
  *check(values: Float64Array, pins?: Float64Array): Steps<Verdict> {
    const { decisions, rules, levels } = this.statement;
    const assignment = yield* this.tidy(values);
    const pace = new Pace();
    for (const { data } of decisions) {
      const [value, pin] = [assignment[data.index], pins?.[data.index] ?? NaN];
      if (positionOf(data.domain, value) < 0 || (value !== pin && !Number.isNaN(pin))) {
        throw new Error(`The search gave "${data.name}" the impossible value ${value}. This is a fault in myrmex.`);
      }
      if (pace.due()) yield;
    }
    const valueOf = yield* evaluateGraph(this.graph, assignment);
    const costs = new Map(levels.map((level) => [level, 0]));
    const breaches: Breach[] = [];
    let feasible = true;
    let gross = 0;
    for (const rule of rules) {
      if (pace.due()) yield;
      const { kind, node, weight, level } = rule;
      const value = valueOf(node);
      if (kind === 'hard') {
        if (value === 0) breaches.push({ rule, cost: 0, nodes: [node] });
        feasible &&= value === 1;
        continue;
      }
      const cost = weight * (kind === 'wish' ? 1 - value : value);
      if (cost === 0) continue;
      if (isUnsafe((gross += Math.abs(cost))))
        throw new FunctionFault(node, [value], 'made the total cost pass ±2^53. Return smaller numbers.');
      costs.set(level, (costs.get(level) ?? 0) + cost);
      if (kind !== 'objective')
        breaches.push({
          rule,
          cost,
          nodes: kind === 'keep' ? node.inputs.filter((input) => valueOf(input) === 1) : [node],
        });
    }
    return { assignment, feasible, costs: [...costs.values()], breaches };
  }
}
