// Distributed backtracking (Hamadi, Bessière and Quinqueton, 1998): an agent for each variable, and a complete search.
import { refuse, requireOptions } from '../../../expressions/arguments.js';
import { positionOf } from '../../../expressions/domain.js';
import { describe, describeAll } from '../../../expressions/errors.js';
import type { Search, SearchContext } from '../../search.js';
import { builtIn, type Strategy } from '../../strategy.js';
import { convene, toPartialValues, type PartialValues, type Setting, type Society } from '../society.js';
import { neighboursOf } from '../terms/neighbours.js';
import { RangeEvaluator } from '../terms/range-evaluator.js';
import { termsOf } from '../terms/terms.js';
import { DibtAgent } from './agent.js';
import { DIBT, DibtDirector } from './director.js';
import type { DibtMessage } from './messages.js';
import { Ordering } from './ordering.js';
import { ValueFilter } from './value-filter.js';

/** The options of {@link dibt}. */
export interface DibtOptions {
  /**
   * Which of two variables in one rule chooses first: the one with more neighbours (`'maxDegree'`, the default), with
   * fewer values for each neighbour (`'domainOverDegree'`), or that was declared first (`'lexicographic'`).
   */
  ordering?: 'maxDegree' | 'domainOverDegree' | 'lexicographic';
}

type OrderingName = NonNullable<DibtOptions['ordering']>;

const PRIORITIES: Record<OrderingName, (degree: number, size: number) => number> = {
  maxDegree: (degree) => degree,
  domainOverDegree: (degree, size) => degree / size,
  lexicographic: () => 0,
};

export const dibtSociety: Society<{ ordering: OrderingName; start: PartialValues }, DibtMessage> = {
  name: DIBT,
  *roll(problem, { options }) {
    const { variableCount, domains } = problem;
    const terms = yield* termsOf(problem);
    const costs = terms.all.slice(problem.constraints.length);
    // The bound on the cost is one more constraint, over every variable that a cost reads.
    const costed = [...domains.keys()].filter((variable) => (terms.byVariable[variable].at(-1)?.level ?? -1) >= 0);
    const neighbours = yield* neighboursOf(terms, 'dibt()', costed);
    const byRules = costed.length > 1 ? yield* neighboursOf(terms, 'dibt()') : neighbours;
    const evaluator = new RangeEvaluator(problem);
    return {
      size: variableCount,
      create(variable) {
        const domain = domains[variable];
        const priority = PRIORITIES[options.ordering](byRules[variable].length, domain.size);
        return new DibtAgent(
          variable,
          domain,
          positionOf(domain, options.start[variable] ?? domain.lower),
          neighbours[variable],
          new Ordering(variable, variableCount, neighbours[variable], priority),
          new ValueFilter(evaluator, variable, terms.byVariable[variable], costs),
        );
      },
    };
  },
};

export function* searchByDibt(context: SearchContext, ordering: OrderingName, setting?: Setting<DibtMessage>): Search {
  const director = new DibtDirector(context.problem, context.incumbent);
  yield* convene(context, dibtSociety, { ordering, start: toPartialValues(context.hints) }, director, setting);
  return director.isDone ? 'proof' : undefined;
}

/** Distributed backtracking: an agent for each variable. It proves infeasibility and optima, on small models. */
export function dibt(options?: DibtOptions): Strategy {
  const { ordering = 'maxDegree' } = requireOptions(options, ['ordering'], 'The options of dibt()');
  const names = Object.keys(PRIORITIES);
  if (!names.includes(ordering))
    refuse('The option "ordering"', `must be one of ${describeAll(names)}, but is ${describe(ordering)}.`);
  return builtIn({ name: DIBT, isComplete: true, spreads: true, search: (context) => searchByDibt(context, ordering) });
}
