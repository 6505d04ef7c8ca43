// Completes an assignment whose starts are known, and offers it with exact costs.
import { KINDS } from '../../../constraints/registry.js';
import { DirectEvaluator } from '../../../engines/direct.js';
import { CALL_WORK, Pace, type Steps } from '../../../expressions/steps.js';
import type { Problem } from '../../../problem/problem.js';
import { markBelow } from '../../../problem/scopes.js';
import type { Found, Incumbent } from '../../incumbent.js';
import { LOCAL_SEARCH } from '../method.js';
import type { Shop } from './structure/shop.js';

/** The nodes at and below some roots, to recompute together. */
export class Cone {
  static *create(problem: Problem, roots: readonly number[]): Steps<Cone> {
    const marks = yield* markBelow(problem, roots);
    const nodes: number[] = [];
    for (let node = problem.variableCount; node < problem.nodeCount; node++) if (marks[node] === 1) nodes.push(node);
    return new Cone(marks, Int32Array.from(nodes), problem.functions.length > 0 ? CALL_WORK : 0);
  }

  private readonly pace = new Pace();

  private constructor(
    readonly marks: Uint8Array,
    readonly nodes: Int32Array,
    private readonly workPerNode: number,
  ) {}

  *update(direct: DirectEvaluator): Steps {
    for (let index = 0; index < this.nodes.length; index++) {
      direct.update(this.nodes[index]);
      if (this.pace.due(this.workPerNode)) yield;
    }
  }
}

export class Reporter {
  static *create(shop: Shop, incumbent: Incumbent): Steps<Reporter> {
    const roots = shop.followers.flatMap(({ floors }) => floors.flatMap(({ node, waivers }) => [node, ...waivers]));
    return new Reporter(shop, incumbent, yield* Cone.create(shop.problem, roots));
  }

  /** Its values are the assignment to complete and offer. */
  readonly direct: DirectEvaluator;
  /** The last best solution that came from here. */
  own: Found | undefined = undefined;

  private constructor(
    private readonly shop: Shop,
    private readonly incumbent: Incumbent,
    private readonly floors: Cone,
  ) {
    this.direct = new DirectEvaluator(shop.problem, KINDS);
  }

  /** Gives each follower the least value that its floors allow, as far as its domain goes. */
  *follow(): Steps {
    const { followers, problem } = this.shop;
    const { values } = this.direct;
    for (const { variable, least } of followers) values[variable] = Math.min(least, problem.upper[variable]);
    yield* this.floors.update(this.direct);
    for (const { variable, floors } of followers) {
      let rise = 0;
      for (const { node, sign, least, most, waivers } of floors) {
        if (waivers.some((waiver) => values[waiver] === 1)) continue;
        rise = Math.max(rise, sign > 0 ? least - values[node] : values[node] - most);
      }
      values[variable] = Math.min(values[variable] + rise, problem.upper[variable]);
    }
  }

  /** Offers the assignment as a solution or as the closest, and says whether it meets every rule. */
  *offer(): Steps<boolean> {
    const { direct, incumbent } = this;
    const assignment = direct.values.subarray(0, this.shop.problem.variableCount);
    const { broken, costs } = yield* direct.score(assignment);
    if (broken > 0) incumbent.offerClosest(assignment, broken, LOCAL_SEARCH);
    else if (incumbent.offer(assignment, costs, LOCAL_SEARCH)) this.own = incumbent.best;
    return broken === 0;
  }
}
