// A roster as an integer programmer states it: a 0/1 variable for each person, day and shift; sums and implications.
import { Model, sum, type IntExpression, type Solution } from 'myrmex';
import { range } from '../../examples/range.js';
import { shiftsOpenTo, weekendsOf, type Roster } from '../../examples/roster/problem.js';

/** Forbids each inner run of ones that is shorter than `shortest`. */
function forbidShortRuns(model: Model, days: IntExpression[], shortest: number): void {
  for (let length = 1; length < shortest; length++) {
    for (let first = 1; first + length < days.length; first++) {
      const inside = sum(days.slice(first, first + length));
      model.constraint(
        inside
          .minus(days[first - 1])
          .minus(days[first + length])
          .le(length - 1),
      );
    }
  }
}

export function zeroOneRoster(roster: Roster, model = new Model()) {
  const grid = roster.staff.map((person) => {
    const row = range(roster.days).map(
      (day) => new Map(shiftsOpenTo(roster, person, day).map((id) => [id, model.boolVar(`${person.id}/${day}/${id}`)])),
    );
    const times = (shift: string) => sum(row.map((day) => day.get(shift) ?? 0));
    const works = row.map((day) => sum(day.values()));
    row.forEach((today, day) => {
      model.constraint(works[day].le(1));
      for (const { id, bannedNext } of roster.shifts) {
        for (const banned of bannedNext) {
          const [first, second] = [today.get(id), row[day + 1]?.get(banned)];
          if (first && second) model.constraint(first.implies(second.not()));
        }
      }
      if (day >= person.maxRun) model.constraint(sum(works.slice(day - person.maxRun, day + 1)).le(person.maxRun));
    });
    for (const { shift, most } of person.caps) model.constraint(times(shift).le(most));
    const minutes = sum(roster.shifts.map((shift) => times(shift.id).times(shift.minutes)));
    model.constraint(minutes.ge(person.minMinutes));
    model.constraint(minutes.le(person.maxMinutes));
    const rests = works.map((day) => day.neg().plus(1));
    forbidShortRuns(model, works, person.minRun);
    forbidShortRuns(model, rests, person.minRest);
    const weekends = weekendsOf(row).map((days, week) => {
      const worked = model.boolVar(`${person.id}/weekend ${week}`);
      for (const day of days) for (const shift of day.values()) model.constraint(shift.implies(worked));
      return worked;
    });
    model.constraint(sum(weekends).le(person.maxWeekends));
    return row;
  });

  for (const { employee, day, shift, wanted, weight } of roster.requests) {
    const given = sum([grid[employee][day].get(shift) ?? 0]);
    model.soft(weight).penalty(wanted ? given.neg().plus(1) : given);
  }
  for (const { day, shift, need, under, over } of roster.cover) {
    const staffed = sum(grid.map((row) => row[day].get(shift) ?? 0));
    model.soft(under).penalty(staffed.shortfall(need));
    model.soft(over).penalty(staffed.excess(need));
  }
  const shiftOf = (solution: Solution, person: number, day: number) =>
    [...grid[person][day]].find(([, chosen]) => solution.value(chosen))?.[0] ?? null;
  return { model, shiftOf };
}
