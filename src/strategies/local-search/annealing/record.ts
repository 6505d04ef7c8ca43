// The best assignment of a walk. Only the variables that changed since the last best are copied.
import type { Evaluator } from '../../../engines/incremental/evaluator.js';
import { SparseSet } from '../../../engines/sparse-set.js';
import { compareCosts } from '../../../problem/problem.js';

export class WalkRecord {
  readonly values: Float64Array;
  readonly costs: Float64Array;
  /** How many hard cells it breaks. Fewer outranks any cost. */
  broken = 0;
  /** Whether the incumbent has yet to see it. */
  isFresh = false;
  private readonly changed: SparseSet;

  constructor(private readonly evaluator: Evaluator) {
    this.values = new Float64Array(evaluator.values.length);
    this.costs = new Float64Array(evaluator.costs.length);
    this.changed = new SparseSet(this.values.length);
  }

  /** Forgets the best, and takes the evaluator's assignment in its place. */
  restart(): void {
    this.values.set(this.evaluator.values);
    this.changed.clear();
    this.take();
  }

  /** Commits the move on trial. */
  commit(): void {
    const { evaluator } = this;
    for (let change = 0; change < evaluator.changeCount; change++) this.changed.add(evaluator.changedVariable(change));
    evaluator.commit();
    const broken = evaluator.broken.size;
    if (broken < this.broken || (broken === this.broken && compareCosts(evaluator.costs, this.costs) < 0)) this.take();
  }

  private take(): void {
    const { evaluator, changed } = this;
    for (let index = 0; index < changed.size; index++)
      this.values[changed.items[index]] = evaluator.values[changed.items[index]];
    changed.clear();
    this.costs.set(evaluator.costs);
    this.broken = evaluator.broken.size;
    this.isFresh = true;
  }
}
