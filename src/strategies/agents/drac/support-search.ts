// Seeks a value's first support: the first allowed tuple of live values, in lexicographic order.
import { valueAt } from '../../../expressions/domain.js';
import type { Steps } from '../../../expressions/steps.js';
import type { Port } from '../../../messaging/agent.js';
import type { RangeEvaluator } from '../terms/range-evaluator.js';
import type { Term } from '../terms/terms.js';
import type { Supports } from './supports.js';

/** The constraints that one agent keeps, and their variables in rising order. */
export interface Relation {
  readonly scope: readonly number[];
  readonly parts: readonly Term[];
}

export class SupportSearch {
  /** How many tuples, whole or partial, it has tested. */
  checks = 0;
  /** By place: the least and the greatest live position, which only ever move inwards. */
  private readonly firstLive: number[];
  private readonly lastLive: number[];

  constructor(
    private readonly evaluator: RangeEvaluator,
    private readonly relation: Relation,
    private readonly supports: Supports,
  ) {
    this.firstLive = supports.sizes.map(() => 0);
    this.lastLive = supports.sizes.map((size) => size - 1);
  }

  /** No domain may be empty. With over two variables it backtracks, dropping a prefix that cannot be completed. */
  *seek(place: number, position: number, port: Port<never>): Steps<number[] | undefined> {
    const { supports, evaluator } = this;
    const arity = supports.sizes.length;
    const placeAt = (depth: number): number => (depth < place ? depth : depth + 1);
    const tuple = supports.sizes.map(() => 0);
    for (let other = 0; other < arity; other++) this.open(other);
    this.assign(place, (tuple[place] = position));
    if (arity !== 2 && !this.canHold(port)) return undefined;

    // It guides the search until the first step aside.
    let resumed = supports.resumeFrom(place, position);
    let depth = 0;
    let from = resumed?.[placeAt(0)] ?? 0;
    while (depth < arity - 1) {
      if (evaluator.isPauseDue()) yield;
      const current = placeAt(depth);
      const next = (tuple[current] = supports.nextLive(current, Math.max(from, this.firstLive[current])));
      if (next !== resumed?.[current]) resumed = undefined;
      if (next >= supports.sizes[current]) {
        if (depth === 0) return undefined;
        this.open(current);
        from = tuple[placeAt(--depth)] + 1;
        continue;
      }
      this.assign(current, next);
      from = next + 1;
      if (!this.canHold(port)) continue;
      depth++;
      from = resumed?.[placeAt(depth)] ?? 0;
    }
    return tuple;
  }

  private canHold(port: Port<never>): boolean {
    this.checks++;
    port.countChecks(1);
    const { parts } = this.relation;
    for (let index = 0; index < parts.length; index++) if (!this.evaluator.canHold(parts[index])) return false;
    return true;
  }

  private assign(place: number, position: number): void {
    const variable = this.relation.scope[place];
    this.evaluator.assign(variable, valueAt(this.evaluator.problem.domains[variable], position));
  }

  private open(place: number): void {
    const { supports, firstLive, lastLive } = this;
    const variable = this.relation.scope[place];
    const domain = this.evaluator.problem.domains[variable];
    firstLive[place] = supports.nextLive(place, firstLive[place]);
    lastLive[place] = supports.nextLive(place, lastLive[place], -1);
    this.evaluator.narrow(variable, valueAt(domain, firstLive[place]), valueAt(domain, lastLive[place]));
  }
}
