// Runs a user's strategy over the incremental evaluator.
import { KINDS } from '../../constraints/registry.js';
import { Evaluator } from '../../engines/incremental/evaluator.js';
import { refuse } from '../../expressions/arguments.js';
import { positionOf, valueAt } from '../../expressions/domain.js';
import { describe } from '../../expressions/errors.js';
import type { Decision, Node } from '../../expressions/node.js';
import type { Engine, Search, SearchContext } from '../search.js';
import { startingValues } from '../start.js';
import { linkSpace, type Choice, type SearchSpace, type Strategy } from '../strategy.js';

function createSpace(
  context: SearchContext,
  evaluator: Evaluator,
  choices: readonly Choice[],
  name: string,
): SearchSpace {
  const { problem, incumbent } = context;
  const costs = new Float64Array(evaluator.costs.length);
  const requireIndex = (index: number, limit: number, what: string): void => {
    if (Number.isInteger(index) && index >= 0 && index < limit) return;
    refuse(`Strategy "${name}"`, `used ${describe(index)} as ${what}. Use an integer from 0 to ${limit - 1}.`);
  };
  return {
    choices,
    get progress() {
      return context.budget.progress();
    },
    get(choice) {
      requireIndex(choice, choices.length, 'a choice');
      return positionOf(problem.domains[choice], evaluator.values[choice]);
    },
    set(choice, option) {
      requireIndex(choice, choices.length, 'a choice');
      requireIndex(option, choices[choice].size, 'an option');
      evaluator.set(choice, valueAt(problem.domains[choice], option));
    },
    score() {
      evaluator.preview(costs);
      return { violation: violationOf(evaluator), costs: [...costs] };
    },
    commit() {
      evaluator.commit();
      if (evaluator.broken.size === 0) incumbent.offer(evaluator.values, evaluator.costs, name);
      else incumbent.offerClosest(evaluator.values, evaluator.broken.size, name);
    },
    undo: () => evaluator.undo(),
    random: () => context.random.next(),
  };
}

/** The distances of the cells that were broken before the changes on trial, and of those that they broke. */
function violationOf(evaluator: Evaluator): number {
  const { broken, cells, layout } = evaluator;
  const distanceOf = (cell: number): number => evaluator.outputOf(cell) / layout.units[cell];
  let violation = 0;
  for (let index = 0; index < broken.size; index++) violation += distanceOf(broken.items[index]);
  for (let entry = 0; entry < cells.logLength; entry++) {
    const cell = cells.log[entry] >> 2;
    if (layout.constraintOf[cell] >= 0 && !broken.has(cell)) violation += distanceOf(cell);
  }
  return violation;
}

export function customEngine(strategy: Strategy, decisions: readonly Node<Decision>[]): Engine {
  const { name } = strategy;
  function* search(context: SearchContext): Search {
    const { problem } = context;
    const evaluator = yield* Evaluator.create(problem, KINDS);
    yield* evaluator.load(startingValues(context));
    const choices = decisions.map(({ data }) => ({
      name: data.name,
      part: data.role,
      size: problem.domains[data.index].size,
    }));
    const space = createSpace(context, evaluator, choices, name);
    linkSpace(space, context);
    space.commit();
    const work = strategy.search(space);
    if (typeof work?.next !== 'function' || Symbol.asyncIterator in work) {
      refuse(
        `The search() of strategy "${name}"`,
        `returned ${describe(work)}. Write it as a plain generator: *search(space) { … }.`,
      );
    }
    try {
      for (let step = work.next(); !step.done; step = work.next()) {
        yield typeof step.value === 'number' && step.value >= 0 ? step.value : 1;
      }
    } finally {
      work.return?.();
    }
  }
  return { name, isComplete: false, search };
}
