// Models and helpers that the tests of threads and clusters share.
import { allDifferent, Model, sum } from 'myrmex';

/** An assignment problem whose optimum no bound shows, so that a search goes on until it is stopped. */
export function endless(size = 12) {
  const model = new Model();
  const places = Array.from({ length: size }, (_, index) => model.intVar(`place ${index}`, 0, size - 1));
  model.constraint(allDifferent(places));
  const gaps = places.map((place, index) =>
    place
      .minus(places[(5 * index + 1) % size])
      .abs()
      .times(1 + (index % 7)),
  );
  model.minimize(sum(gaps));
  return model;
}

export function pigeons(count) {
  const model = new Model();
  const holes = Array.from({ length: count }, (_, index) => model.intVar(`pigeon ${index}`, 1, count - 1));
  holes.forEach((hole, index) => holes.slice(0, index).forEach((other) => model.constraint(hole.ne(other))));
  return model;
}

export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export async function until(isSo, limitMs = 30_000) {
  for (const began = Date.now(); !(await isSo()); await pause(10)) {
    if (Date.now() - began > limitMs) throw new Error(`Still waiting for ${isSo}`);
  }
}

/** This process's worker threads. */
export const threadCount = () => (process.report.getReport() as any).workers.length;
