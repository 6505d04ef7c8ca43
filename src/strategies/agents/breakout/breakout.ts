// Iterative distributed breakout (Hirayama and Yokoo, 1997), with each agent's summed costs in place of its violations.
import type { Steps } from '../../../expressions/steps.js';
import type { Problem } from '../../../problem/problem.js';
import type { Search, SearchContext } from '../../search.js';
import { startingValues } from '../../start.js';
import { builtIn, type Strategy } from '../../strategy.js';
import { convene, type Setting, type Society } from '../society.js';
import { neighboursOf } from '../terms/neighbours.js';
import { RangeEvaluator } from '../terms/range-evaluator.js';
import { termsOf } from '../terms/terms.js';
import { BreakoutAgent } from './agent.js';
import { componentsOf } from './components.js';
import { BREAKOUT, BreakoutDirector } from './director.js';
import { Landscape, scalesOf } from './landscape.js';
import type { BreakoutMessage } from './messages.js';

function* neighboursIn(problem: Problem): Steps<Int32Array[]> {
  return yield* neighboursOf(yield* termsOf(problem), 'breakout()');
}

export const breakoutSociety: Society<{ start: readonly number[] }, BreakoutMessage> = {
  name: BREAKOUT,
  *roll(problem, { options }, random) {
    const { byVariable } = yield* termsOf(problem);
    const neighbours = yield* neighboursIn(problem);
    const components = yield* componentsOf(neighbours);
    const evaluator = new RangeEvaluator(problem);
    const scales = scalesOf(problem);
    return {
      size: problem.variableCount,
      create: (variable) =>
        new BreakoutAgent(
          variable,
          options.start[variable],
          neighbours[variable],
          components[variable].reach,
          new Landscape(evaluator, variable, byVariable[variable], scales, random),
        ),
    };
  },
};

export function* searchByBreakout(context: SearchContext, setting?: Setting<BreakoutMessage>): Search {
  const { problem, incumbent } = context;
  const director = new BreakoutDirector(problem, yield* componentsOf(yield* neighboursIn(problem)), incumbent);
  yield* convene(context, breakoutSociety, { start: [...startingValues(context)] }, director, setting);
}

/** Distributed breakout: an agent for each variable repairs its own rules. It proves only what bounds show. */
export function breakout(): Strategy {
  return builtIn({ name: BREAKOUT, isComplete: false, spreads: true, search: (context) => searchByBreakout(context) });
}
