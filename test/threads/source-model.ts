// A source module: its rule has too many combinations of arguments for a table.
import { Model, sum } from 'myrmex';

export default function build({ total, size = 5, slack = 0, fails = '' }, previousValues?) {
  const model = new Model();
  const parts = Array.from({ length: size }, (_, index) => model.intVar(`part ${index}`, 0, 50));
  const isWorker = typeof (globalThis as any).IS_CALLER === 'undefined';
  if (fails === 'building' && isWorker) throw new RangeError('no such ward');
  let calls = 0;
  model
    .constraint(parts, (...values) => {
      if (isWorker && ++calls > 50) {
        if (fails === 'throwing') throw new RangeError('too heavy');
        if (fails === 'exiting') process.exit(3);
        while (fails === 'hanging');
      }
      return values.reduce((first, second) => first + second) >= total - (isWorker ? slack : 0);
    })
    .named('enough in all');
  model.minimize(sum(parts.map((part, index) => part.times(index + 1))));
  if (previousValues !== undefined) model.soft(0).keep(previousValues);
  return { model };
}
