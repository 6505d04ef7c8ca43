// What the engines need to know about one kind of node. `constraints/registry.ts` lists the kinds.
import type { Node } from '../expressions/node.js';
import type { Steps } from '../expressions/steps.js';
import type { ProblemBuilder } from '../problem/builder.js';
import type { Problem } from '../problem/problem.js';
import type { IncrementalForm } from './incremental/form.js';
import type { PropagationForm } from './propagation/form.js';

/** Computes something of a node from its inputs' values and its table. */
export type NodeFunction = (inputs: Float64Array, data: Float64Array, problem: Problem, node: number) => number;

export interface Kind {
  readonly name: string;
  /** Compiles the stated operator of the same name. Without it, that becomes a node of this kind with no data. */
  lower?(builder: ProblemBuilder, inputs: number[], stated: Node<never>): number | Steps<number>;
  /** Its value, from scratch. */
  readonly value: NodeFunction;
  /** For a condition: 0 if it holds, and else a positive integer that falls as it gets nearer to holding. */
  readonly distance?: NodeFunction;
  readonly incremental?: IncrementalForm;
  readonly propagation?: PropagationForm;
}

export type Kinds = ReadonlyMap<string, Kind>;

/** The value and the distance of a condition that is defined by its distance. */
export function byDistance(distance: NodeFunction): Pick<Kind, 'value' | 'distance'> {
  return { distance, value: (inputs, data, problem, node) => +(distance(inputs, data, problem, node) === 0) };
}

/** The kinds in the order of `problem.kindNames`. */
export function kindsOf(problem: Problem, kinds: Kinds): Kind[] {
  return problem.kindNames.map((name) => {
    const kind = kinds.get(name);
    if (kind === undefined) throw new Error(`No kind of node is called "${name}".`);
    return kind;
  });
}
