// The commonest large sum, a count over distinct small variables, built without gathering and merging its terms.
import type { Counted } from '../expressions/arithmetic.js';
import { positionOf } from '../expressions/domain.js';
import { isDecision, type Node } from '../expressions/node.js';
import type { ProblemBuilder } from '../problem/builder.js';
import { WHOLE_VALUE } from '../problem/problem.js';

/** A longer list must be built in steps. */
const MOST_INPUTS = 4096;

/** The node that `LinearSum` would build, or nothing unless the inputs are small variables in rising order. */
export function addPlainCount(builder: ProblemBuilder, { inputs, data }: Node<Counted>): number | undefined {
  if (inputs.length > MOST_INPUTS) return undefined;
  const edges = { inputs: [] as number[], coefficients: [] as number[], positions: [] as number[] };
  let certain = 0;
  let negated = 0;
  for (let index = 0, previous = -1; index < inputs.length; index++) {
    const input: Node = inputs[index];
    if (!isDecision(input) || input.data.index <= previous) return undefined;
    const variable = (previous = input.data.index);
    if (!builder.isSmallVariable(variable)) return undefined;
    const domain = builder.domains[variable];
    const position = positionOf(domain, data.targets[index]);
    if (position < 0) continue;
    if (domain.size === 1) {
      certain++;
      continue;
    }
    const isWhole = domain.lower === 0 && domain.upper === 1;
    const isNegated = isWhole && position === 0;
    negated += +isNegated;
    edges.inputs.push(variable);
    edges.coefficients.push(isNegated ? -1 : 1);
    edges.positions.push(isWhole ? WHOLE_VALUE : position);
  }
  if (edges.inputs.length < 2) return undefined;
  const range = { lower: certain, upper: certain + edges.inputs.length };
  return builder.nodes.share('linear', edges, builder.pool.intern([certain + negated]), range);
}
