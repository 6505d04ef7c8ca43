import { allDifferent, Model } from '../../../src/index.js';

export const range = (count) => Array.from({ length: count }, (_, index) => index);

export function queens(size) {
  const model = new Model();
  const rows = range(size).map((column) => model.intVar(`q${column}`, 0, size - 1));
  for (const slope of [0, 1, -1]) model.constraint(allDifferent(rows.map((row, column) => row.plus(slope * column))));
  return model;
}

/** One pigeon too many, stated so that only a long search can tell. */
export function pigeons(holes) {
  const model = new Model();
  const sits = range(holes + 1).map((pigeon) => range(holes).map((hole) => model.boolVar(`${pigeon}/${hole}`)));
  sits.forEach((row, pigeon) => model.constraint(row.reduce((some, cell) => some.or(cell))).named(`pigeon ${pigeon}`));
  for (const hole of range(holes))
    for (const first of range(holes + 1))
      for (const second of range(first))
        model.constraint(sits[first][hole].and(sits[second][hole]).not()).named(`hole ${hole}`);
  return model;
}
