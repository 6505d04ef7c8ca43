// A model that is solved at once, so that a run on it costs only what its workers do.
import { allDifferent, Model, sum } from 'myrmex';
import { range } from '../../examples/range.js';

export function smallModel(): Model {
  const model = new Model();
  const places = range(12).map((index) => model.intVar(`place ${index}`, 0, 11));
  model.constraint(allDifferent(places));
  model.minimize(sum(places.map((place, index) => place.minus(places[(5 * index + 1) % 12]).abs())));
  return model;
}
