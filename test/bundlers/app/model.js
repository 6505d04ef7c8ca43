// The app's model, and its workers' source module.
import { Model, sum } from 'myrmex';

export default function build({ hasFunction }) {
  const model = new Model();
  const parts = [1, 2, 3, 4, 5].map((weight) => model.intVar(`part ${weight}`, 0, 50));
  if (hasFunction) model.constraint(parts, (...values) => values.reduce((first, second) => first + second) >= 60);
  else model.constraint(sum(parts).ge(60));
  model.minimize(sum(parts.map((part, index) => part.times(index + 1))));
  return model;
}
