import { expect, it } from 'vitest';
import { seeded } from '../../bench/seeded.js';
import { openShiftsModel } from '../../bench/statements/open-shifts.js';
import { plainFunctionRoster } from '../../bench/statements/plain-functions.js';
import { shuffledModel } from '../../bench/statements/shuffled.js';
import { zeroOneRoster } from '../../bench/statements/zero-one.js';
import { rosterModel } from '../../examples/roster/model.js';
import { shiftsOpenTo, weekendsOf } from '../../examples/roster/problem.js';
import { SAMPLES } from './samples.js';

const roster = SAMPLES.roster.read(SAMPLES.roster.text);
const VALID = ['EEL..EEE..LL..', 'ELL..EE..EEL..', 'EE..EEE..EE..E', '..EEL..L..LLL.', '.E..LL..EE....'];

it.each([1, 2])('every statement of a roster judges it alike (seed %i)', (seed) => {
  const { below } = seeded(seed);
  const [usual, zeroOne, functions] = [rosterModel, zeroOneRoster, plainFunctionRoster].map(
    (build) => build(roster).model,
  );
  const shuffled = shuffledModel((model) => rosterModel(roster, model), seed);
  const verdicts = new Set<boolean>();
  for (let trial = 0; trial < 120; trial++) {
    const grid = VALID.map((row) => [...row].map((shift) => (shift === '.' ? null : shift)));
    for (let change = 0; change < trial % 3; change++) {
      const [person, day] = [below(grid.length), below(roster.days)];
      const options = [null, ...shiftsOpenTo(roster, roster.staff[person], day)];
      grid[person][day] = options[below(options.length)];
    }
    const cells: Record<string, unknown> = {};
    const bits: Record<string, unknown> = {};
    roster.staff.forEach(({ id }, person) => {
      grid[person].forEach((shift, day) => {
        cells[`${id}/${day}`] = shift;
        for (const other of roster.shifts) bits[`${id}/${day}/${other.id}`] = other.id === shift;
      });
      weekendsOf(grid[person]).forEach((days, week) => (bits[`${id}/weekend ${week}`] = days.some(Boolean)));
    });
    const renamed = Object.fromEntries([...shuffled.newNames].map(([name, newName]) => [newName, cells[name]]));
    const { feasible, cost } = usual.evaluate(cells);
    for (const other of [zeroOne.evaluate(bits), functions.evaluate(cells), shuffled.model.evaluate(renamed)]) {
      expect([other.feasible, other.cost]).toEqual([feasible, cost]);
    }
    verdicts.add(feasible);
  }
  expect(verdicts.size).toBe(2);
});

it('shuffling changes the order of the variables', () => {
  const names = [...shuffledModel((model) => rosterModel(roster, model), 1).newNames.keys()];
  const usual = rosterModel(roster).grid.flatMap((row) => row.map(({ name }) => name));
  expect(names).not.toEqual(usual);
  expect(names.sort()).toEqual(usual.sort());
});

it('shifts as variables go to skilled people who rest in between', async () => {
  const { model, shifts, takers, restHours } = openShiftsModel(100, 25, 1);
  const { best } = await model.solve({ maxSteps: 30_000 }).result();
  const people = takers.map((taker) => best!.value(taker));
  shifts.forEach(({ skill, start, end }, index) => {
    expect(people[index].skills).toContain(skill);
    const tooSoon = shifts.filter(
      (other, at) => people[at] === people[index] && other.start >= start && other.start < end + restHours,
    );
    expect(tooSoon).toEqual([shifts[index]]);
  });
});
