// Cuts a problem into orders so small that posting one never holds the event loop.
import type { Steps } from '../../expressions/steps.js';
import type { Problem } from '../../problem/problem.js';
import { VERSION, type Order } from '../team/protocol.js';
import { columnNames, toColumns, type Shape } from './columns.js';

const PART_LENGTH = 2 ** 15;
const NAMES_PER_PART = 2 ** 11;

export function* pack(problem: Problem, nameOf: (variable: number) => string, send: (order: Order) => void): Steps {
  const columns = yield* toColumns(problem);
  const lengths = Object.fromEntries(columnNames().map((name) => [name, columns[name].length])) as Shape['lengths'];
  send({ type: 'load', version: VERSION, shape: { lengths, kindNames: problem.kindNames } });
  for (const column of columnNames()) {
    for (let from = 0; from < lengths[column]; from += PART_LENGTH) {
      // Posting a view would copy all of the buffer behind it.
      yield send({ type: 'part', column, values: columns[column].slice(from, from + PART_LENGTH) });
    }
  }
  for (let from = 0; from < problem.variableCount; from += NAMES_PER_PART) {
    const length = Math.min(NAMES_PER_PART, problem.variableCount - from);
    yield send({ type: 'names', names: Array.from({ length }, (_, offset) => nameOf(from + offset)) });
  }
  send({ type: 'loaded' });
}
