// A weighted constraint network, stated with plain functions alone.
import { Model } from 'myrmex';
import { tupleKey, type Network } from './read.js';

export function networkModel({ sizes, top, functions }: Network, model = new Model()) {
  const variables = sizes.map((size, index) => model.intVar(`x${index}`, 0, size - 1));
  for (const { scope, usual, listed } of functions) {
    const inputs = scope.map((index) => variables[index]);
    const cost = (values: number[]) => listed.get(tupleKey(sizes, scope, values)) ?? usual;
    const canForbid = [usual, ...listed.values()].some((amount) => amount >= top);
    if (canForbid) model.constraint(inputs, (...values) => cost(values) < top);
    model.soft(1).penalty(inputs, (...values) => (cost(values) < top ? cost(values) : 0));
  }
  return { model, variables };
}
