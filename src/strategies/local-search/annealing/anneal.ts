// Simulated annealing over the incremental evaluator.
import { KINDS } from '../../../constraints/registry.js';
import { Evaluator } from '../../../engines/incremental/evaluator.js';
import { valueAt } from '../../../expressions/domain.js';
import type { Search, SearchContext } from '../../search.js';
import { startingValues } from '../../start.js';

export function* anneal(context: SearchContext): Search {
  const { problem, incumbent, random } = context;
  const evaluator = yield* Evaluator.create(problem, KINDS);
  yield* evaluator.load(startingValues(context));
  for (let step = 0; ; step++) {
    if (evaluator.broken.size === 0) incumbent.offer(evaluator.values, evaluator.costs, 'localSearch');
    else incumbent.offerClosest(evaluator.values, evaluator.broken.size, 'localSearch');
    for (const cell of evaluator.broken.items.subarray(0, evaluator.broken.size))
      evaluator.setWeight(cell, Math.min(1e9, 1.001 * evaluator.weightOf(cell)));
    do {
      const variable = random.below(problem.variableCount);
      evaluator.set(
        variable,
        valueAt(problem.domains[variable], Math.floor(random.next() * problem.domains[variable].size)),
      );
    } while (random.next() < 0.3);
    if (evaluator.settle() <= -Math.log(random.next()) * 2 ** (5 - ((step / 500) % 8))) evaluator.commit();
    else evaluator.undo();
    yield 1;
  }
}
