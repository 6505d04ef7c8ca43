// Tells whether a worker has rebuilt the caller's model. It catches mistakes, and is no defence against forgery.
import { KINDS } from '../../constraints/registry.js';
import { DirectEvaluator } from '../../engines/direct.js';
import { Random } from '../../engines/random.js';
import { valueAt } from '../../expressions/domain.js';
import { Pace, type Steps } from '../../expressions/steps.js';
import type { Problem } from '../../problem/problem.js';

/** Functions cannot be compared, so their results are, on this many assignments. */
const PROBES = 4;
const BLOCK = 2048;

class Digest {
  private first = 1;
  private second = 2;
  private readonly number = new Float64Array(1);
  private readonly words = new Int32Array(this.number.buffer);

  /** Adds `from .. to - 1`. */
  add(numbers: ArrayLike<number>, from = 0, to = numbers.length): void {
    const { number, words } = this;
    let { first, second } = this;
    for (let index = from; index < to; index++) {
      number[0] = numbers[index] + 0;
      first = Math.imul(first ^ (first >>> 15) ^ words[1], 0x2c1b3c6d) + second;
      second = Math.imul(second ^ (second >>> 13) ^ words[0] ^ (first >>> 16), 0x297a2d39) + 1;
    }
    this.first = first;
    this.second = second;
  }

  toString(): string {
    return `${(this.first >>> 0).toString(16)}-${(this.second >>> 0).toString(16)}`;
  }
}

function* contentsOf(problem: Problem): Generator<ArrayLike<number>> {
  const { kinds, lower, upper, tableOf, firstEdge, inputs, coefficients, positions, costs } = problem;
  yield* [kinds, lower, upper, tableOf, firstEdge, inputs, coefficients, positions];
  yield* [problem.constraints, problem.intervals, costs.offsets, costs.nodes, costs.weights, costs.levels];
  yield Array.from(problem.kindNames.join(), (letter) => letter.charCodeAt(0));
  yield* problem.tables;
  for (const { values } of problem.domains) yield values ?? [];
}

export function* fingerprint(problem: Problem): Steps<string> {
  const digest = new Digest();
  const pace = new Pace();
  function* add(numbers: ArrayLike<number>): Steps {
    digest.add([numbers.length]);
    for (let from = 0; from <= numbers.length; from += BLOCK) {
      const to = Math.min(numbers.length, from + BLOCK);
      digest.add(numbers, from, to);
      if (pace.due(to - from)) yield;
    }
  }
  for (const numbers of contentsOf(problem)) yield* add(numbers);
  const evaluator = new DirectEvaluator(problem, KINDS);
  const random = new Random('fingerprint');
  for (let probe = 0; probe < PROBES; probe++) {
    yield* evaluator.score(problem.domains.map((domain) => valueAt(domain, Math.floor(random.next() * domain.size))));
    yield* add(evaluator.values);
  }
  return digest.toString();
}
