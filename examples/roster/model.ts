// A roster: for each person and day, a shift or `null` for a day off.
import { any, count, Model, runLength, sum } from 'myrmex';
import { range } from '../range.js';
import { dayName, shiftsOpenTo, weekendsOf, type Roster } from './problem.js';

export function rosterModel(roster: Roster, model = new Model()) {
  const shifts = new Map(roster.shifts.map((shift) => [shift.id as string | null, shift]));
  const minutes = (shift: string | null) => shifts.get(shift)?.minutes ?? 0;
  const mayFollow = (today: string | null, next: string | null) =>
    next === null || !shifts.get(today)?.bannedNext.includes(next);

  const grid = roster.staff.map((person) => {
    const { id, minMinutes, maxMinutes, minRun, maxRun, minRest, maxWeekends } = person;
    const row = range(roster.days).map((day) =>
      model.enumVar(`${id}/${day}`, [null, ...shiftsOpenTo(roster, person, day)]),
    );
    const works = row.map((day) => day.ne(null));
    const rests = works.map((day) => day.not());
    const worked = sum(row.map((day) => day.map(minutes)));
    const weekends = sum(weekendsOf(works).map(any));

    for (let day = 1; day < roster.days; day++) {
      model.constraint([row[day - 1], row[day]], mayFollow).named(`${id} rests between shifts`);
    }
    for (const { shift, most } of person.caps) {
      model.constraint(count(row, shift).le(most)).named(`${id} works ${shift} at most ${most} times`);
    }
    model
      .constraint(worked.between(minMinutes, maxMinutes))
      .named(`${id} works ${minMinutes} to ${maxMinutes} minutes`);
    model
      .constraint(runLength(works, { min: minRun, max: maxRun, openEnds: true }))
      .named(`${id} works ${minRun} to ${maxRun} days in a row`);
    model
      .constraint(runLength(rests, { min: minRest, openEnds: true }))
      .named(`${id} has ${minRest} or more days off in a row`);
    model.constraint(weekends.le(maxWeekends)).named(`${id} works at most ${maxWeekends} of the weekends`);
    return row;
  });

  for (const { employee, day, shift, wanted, weight } of roster.requests) {
    const cell = grid[employee][day];
    const wish = `${roster.staff[employee].id} wants ${wanted ? '' : 'no '}${shift} on ${dayName(day)}`;
    model
      .soft(weight)
      .constraint(wanted ? cell.eq(shift) : cell.ne(shift))
      .named(wish);
  }
  for (const { day, shift, need, under, over } of roster.cover) {
    const column = grid.map((row) => row[day]);
    const staffed = count(column, shift);
    model
      .soft(under)
      .penalty(staffed.shortfall(need))
      .named(`${shift} on ${dayName(day)} needs ${need}`);
    model
      .soft(over)
      .penalty(staffed.excess(need))
      .named(`${shift} on ${dayName(day)} needs only ${need}`);
  }
  return { model, grid };
}
