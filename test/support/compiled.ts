// Takes a model to what engines and searches work on, without a run.
import { compile } from '../../src/compile/compile.js';
import { Random } from '../../src/engines/random.js';
import { finish } from '../../src/expressions/steps.js';
import { leastCosts } from '../../src/problem/problem.js';
import { Checker } from '../../src/run/checker.js';
import { readComplete, readHints, readPins } from '../../src/run/given-values.js';
import { createSolution } from '../../src/run/solution.js';
import { Incumbent } from '../../src/strategies/incumbent.js';

/** `encode` takes `solution.values` to a number for each of the problem's variables, and `decode` takes them back. */
export function compileModel(model, { fixed, initial } = {}) {
  const statement = model.snapshot();
  const pins = readPins(statement, fixed);
  const checker = finish(Checker.create(statement));
  const check = (numbers) => finish(checker.check(Float64Array.from(numbers), pins));
  return {
    statement,
    problem: finish(compile(statement, checker.graph, pins)),
    hints: finish(readHints(statement, initial, pins)),
    check,
    encode: (values) => readComplete(statement, values),
    decode: (numbers) => createSolution(statement, check(numbers), 0, 'test').values,
  };
}

/** A `SearchContext`, with `drive(search)` to run a search until it ends, meets the bound or has taken `maxSteps`. */
export function searchContext(problem, { seed = 0, maxSteps = 10_000, hints } = {}) {
  const counters = {};
  const incumbent = new Incumbent(leastCosts(problem));
  let steps = 0;
  return {
    problem,
    incumbent,
    counters,
    random: new Random(seed),
    hints: hints ?? new Float64Array(problem.variableCount).fill(NaN),
    budget: {
      progress: () => (maxSteps < Infinity ? Math.min(1, steps / maxSteps) : undefined),
      stepsLeft: () => Math.max(0, maxSteps - steps),
    },
    count: (counter, amount) => (counters[counter] = (counters[counter] ?? 0) + amount),
    memory: new Map(),
    nameOf: (variable) => `variable ${variable}`,
    drive(search) {
      while (steps < maxSteps && !incumbent.isOptimal) {
        const { done, value } = search.next();
        if (done) return value ?? (incumbent.isOptimal ? 'proof' : 'strategy');
        steps += value ?? 0;
      }
      search.return();
      return incumbent.isOptimal ? 'proof' : 'steps';
    },
  };
}
