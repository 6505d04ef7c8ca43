// A roster as an app developer might first state it: each rule a plain function of a whole row or column.
import { Model, type Solution } from 'myrmex';
import { range } from '../../examples/range.js';
import { shiftsOpenTo, weekendsOf, type Employee, type Roster } from '../../examples/roster/problem.js';

type Days = (string | null)[];

const times = (days: Days, shift: string): number => days.filter((day) => day === shift).length;

function hasGoodRuns({ minRun, maxRun, minRest }: Employee, days: Days): boolean {
  for (let from = 0, to = 0; from < days.length; from = to) {
    const works = days[from] !== null;
    while (to < days.length && (days[to] !== null) === works) to++;
    if (works && to - from > maxRun) return false;
    if (from > 0 && to < days.length && to - from < (works ? minRun : minRest)) return false;
  }
  return true;
}

function rulesFor(roster: Roster, person: Employee): ((days: Days) => boolean)[] {
  const shifts = new Map(roster.shifts.map((shift) => [shift.id as string | null, shift]));
  return [
    (days) => days.every((today, day) => today === null || !shifts.get(days[day - 1])?.bannedNext.includes(today)),
    (days) => person.caps.every(({ shift, most }) => times(days, shift) <= most),
    (days) => {
      const minutes = days.reduce((total, day) => total + (shifts.get(day)?.minutes ?? 0), 0);
      return minutes >= person.minMinutes && minutes <= person.maxMinutes;
    },
    (days) => hasGoodRuns(person, days),
    (days) => weekendsOf(days).filter((weekend) => weekend.some((day) => day !== null)).length <= person.maxWeekends,
  ];
}

/** With `areRulesJoined`, one function checks all of a person's rules. */
export function plainFunctionRoster(roster: Roster, areRulesJoined = false) {
  const model = new Model();
  const grid = roster.staff.map((person, index) => {
    const row = range(roster.days).map((day) =>
      model.enumVar(`${person.id}/${day}`, [null, ...shiftsOpenTo(roster, person, day)]),
    );
    const requests = roster.requests.filter(({ employee }) => employee === index);
    const rules = rulesFor(roster, person);
    if (areRulesJoined) model.constraint(row, (...days) => rules.every((holds) => holds(days)));
    else for (const holds of rules) model.constraint(row, (...days) => holds(days));
    model
      .soft(1)
      .penalty(row, (...days) =>
        requests.reduce(
          (total, { day, shift, wanted, weight }) => total + ((days[day] === shift) === wanted ? 0 : weight),
          0,
        ),
      );
    return row;
  });

  for (const day of range(roster.days)) {
    const cover = roster.cover.filter((entry) => entry.day === day);
    const column = grid.map((row) => row[day]);
    model.soft(1).penalty(column, (...people) =>
      cover.reduce((total, { shift, need, under, over }) => {
        const surplus = times(people, shift) - need;
        return total + (surplus < 0 ? -surplus * under : surplus * over);
      }, 0),
    );
  }
  return { model, shiftOf: (solution: Solution, person: number, day: number) => solution.value(grid[person][day]) };
}
