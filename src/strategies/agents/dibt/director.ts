// The system agent of distributed backtracking: it starts each phase when the last has gone quiet, and tightens the bound.
import { KINDS } from '../../../constraints/registry.js';
import { DirectEvaluator } from '../../../engines/direct.js';
import type { Steps } from '../../../expressions/steps.js';
import type { Director, Port } from '../../../messaging/agent.js';
import type { Problem } from '../../../problem/problem.js';
import type { Incumbent } from '../../incumbent.js';
import { broadcast } from '../society.js';
import { RangeEvaluator } from '../terms/range-evaluator.js';
import { termsOf } from '../terms/terms.js';
import type { DibtMessage } from './messages.js';

export const DIBT = 'dibt';

export class DibtDirector implements Director<DibtMessage> {
  /** Set only on a proof that nothing, or nothing better than the incumbent, exists. */
  isDone = false;
  private phase: 'order' | 'connect' | 'search' | 'report' = 'order';
  private readonly values: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
  ) {
    this.values = new Float64Array(problem.variableCount);
  }

  receive(message: DibtMessage, from: number): void {
    if (message.type === 'value') this.values[from] = message.value;
    else if (message.type === 'noSolution') this.isDone = true;
  }

  *act(): Steps {
    const { all } = yield* termsOf(this.problem);
    if (yield* new RangeEvaluator(this.problem).isBrokenOutright(all)) this.isDone = true;
  }

  *onQuiet(port: Port<DibtMessage>): Steps {
    const { variableCount } = this.problem;
    if (this.phase === 'report' || variableCount === 0) yield* this.record();
    if (this.isDone) return;
    const type = this.phase === 'order' ? 'connect' : this.phase === 'search' ? 'report' : 'search';
    this.phase = type;
    const bound = this.incumbent.best?.costs ?? null;
    yield* broadcast(port, variableCount, type === 'search' ? { type, bound } : { type });
  }

  private *record(): Steps {
    const { problem, incumbent, values } = this;
    const { broken, costs } = yield* new DirectEvaluator(problem, KINDS).score(values);
    if (broken > 0)
      throw new Error(
        "The agents of dibt() agreed on values that break a rule. Make sure that every rule's function is pure. " +
          'If they all are, this is a fault in myrmex.',
      );
    incumbent.offer(values, costs, DIBT);
    // If no cost reads a variable, no agent would check a bound, and every solution costs the same.
    const { all } = yield* termsOf(problem);
    this.isDone = all.slice(problem.constraints.length).every(({ scope }) => scope.length === 0);
  }
}
