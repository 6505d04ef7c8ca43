// crew.mjs
import { Model, sum } from 'myrmex';

export default function build({ need }) {
  const model = new Model();
  const hours = ['Ann', 'Ben', 'Cy', 'Di'].map((name) => model.intVar(name, 0, 40));
  model.constraint(hours, (...all) => all.reduce((total, each) => total + each) >= need);
  model.minimize(sum(hours));
  return model;
}
