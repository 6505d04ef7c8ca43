// Reads weighted constraint networks in toulbar2's wcsp format, with cost functions given as tables.
import { linesOf, type Line } from '../input/lines.js';

export interface CostFunction {
  scope: number[];
  /** The cost of a tuple that is not listed. */
  usual: number;
  /** By `tupleKey`. */
  listed: Map<number, number>;
}

export interface Network {
  /** Each variable's number of values. */
  sizes: number[];
  /** A cost of this or more forbids its tuple. */
  top: number;
  functions: CostFunction[];
}

export function tupleKey(sizes: readonly number[], scope: readonly number[], values: readonly number[]): number {
  return values.reduce((key, value, index) => key * sizes[scope[index]] + value, 0);
}

export function readNetwork(text: string): Network {
  // The format is a stream of numbers: where the lines break does not matter.
  const lines = linesOf(text);
  let position = 0;
  const current = (): Line => {
    while (!lines[position].hasMore && position < lines.length - 1) position++;
    return lines[position];
  };
  const cost = () => current().integer('a cost', 0, Number.MAX_SAFE_INTEGER);
  const repeat = <Item>(times: number, read: () => Item): Item[] => {
    const items: Item[] = [];
    while (items.length < times) items.push(read());
    return items;
  };

  current().word("the network's name");
  const variables = current().integer('the number of variables');
  const widest = current().integer('the largest domain size');
  const functionCount = current().integer('the number of cost functions');
  const top = cost();
  const sizes = repeat(variables, () => current().integer('a domain size', 1, widest));
  const functions = repeat(functionCount, () => {
    const arity = current().integer('the arity of a table');
    const scope = repeat(arity, () => current().integer('a variable', 0, variables - 1));
    const tuples = scope.reduce((product, variable) => product * sizes[variable], 1);
    if (tuples > Number.MAX_SAFE_INTEGER) current().fail('this table spans more than 2^53 tuples.');
    const usual = cost();
    const rows = repeat(current().integer('the number of tuples'), () => {
      const values = scope.map((variable) => current().integer('a value', 0, sizes[variable] - 1));
      return [tupleKey(sizes, scope, values), cost()] as const;
    });
    return { scope, usual, listed: new Map(rows) };
  });
  if (current().hasMore) current().fail(`the file goes on after its ${functionCount} cost functions.`);
  return { sizes, top, functions };
}
