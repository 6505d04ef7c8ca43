// Gets the problem to the workers: as data where it is all data, and else as an order to rebuild it.
import { refuse } from '../../expressions/arguments.js';
import { describeThrown } from '../../expressions/errors.js';
import type { Statement } from '../../expressions/rules.js';
import { Pace, type Steps } from '../../expressions/steps.js';
import type { Problem } from '../../problem/problem.js';
import { fingerprint } from '../parcel/fingerprint.js';
import { pack } from '../parcel/pack.js';
import type { Source } from './crew.js';
import { VERSION, type Order } from './protocol.js';

/** The first rule that rests on a function which was not tabulated. */
function* ruleThatCalls(problem: Problem): Steps<number> {
  const { kinds, firstEdge, inputs, constraints, costs } = problem;
  const call = problem.kindNames.indexOf('call');
  const calls = new Uint8Array(problem.nodeCount);
  const pace = new Pace();
  for (let node = 0; node < problem.nodeCount; node++) {
    calls[node] = +(kinds[node] === call);
    for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) calls[node] |= calls[inputs[edge]];
    if (pace.due(firstEdge[node + 1] - firstEdge[node])) yield;
  }
  const hard = constraints.findIndex((node) => calls[node] === 1);
  return hard >= 0 ? problem.constraintRules[hard] : costs.rules[costs.nodes.findIndex((node) => calls[node] === 1)];
}

export class Briefing {
  constructor(
    private readonly statement: Statement,
    private readonly pins: Float64Array,
    private readonly source: Source | undefined,
  ) {}

  /** Throws if the problem cannot travel. */
  *check(problem: Problem): Steps {
    if (problem.functions.length === 0 || this.source !== undefined) return;
    refuse(
      `Rule "${this.statement.rules[yield* ruleThatCalls(problem)].name}"`,
      'has a function with too many combinations of arguments to be sent to workers as a table. Give solve() a ' +
        '"source", { module, data }, from which each worker can rebuild the model, or leave "workers" out.',
    );
  }

  *deliver(problem: Problem, send: (order: Order) => void): Steps {
    const { statement, source, pins } = this;
    if (problem.functions.length === 0 || source === undefined)
      return yield* pack(problem, (variable) => statement.decisions[variable].data.name, send);
    const { module, data, previousValues } = source;
    const check = { version: VERSION, fingerprint: yield* fingerprint(problem) };
    try {
      send({ type: 'rebuild', module: String(module), data, previousValues, pins, ...check });
    } catch (thrown) {
      refuse('The "data" of "source"', `cannot be sent to workers (${describeThrown(thrown)}). Pass plain data.`);
    }
  }
}
