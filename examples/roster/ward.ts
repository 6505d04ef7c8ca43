// Four weeks on an invented ward: fourteen nurses on early, late and night shifts.
import { range } from '../range.js';
import type { Employee, Request, Roster } from './problem.js';

const DAYS = 28;
const SHIFT_MINUTES = 480;

/** A name, the shifts in the contract, the most nights, and the days of leave. */
const NURSES: [string, number, number, number[]][] = [
  ['Amara', 19, 6, []],
  ['Ben', 19, 6, [9, 10]],
  ['Chloé', 15, 5, [14, 15, 16, 17, 18, 19, 20]],
  ['Dev', 19, 8, []],
  ['Elif', 19, 0, [3]],
  ['Farid', 19, 8, [25]],
  ['Grace', 19, 6, []],
  ['Hana', 15, 5, [0, 1, 2, 3, 4]],
  ['Ivan', 19, 8, [17]],
  ['Jun', 19, 6, []],
  ['Kofi', 12, 4, [7, 8]],
  ['Lena', 12, 0, []],
  ['Mateo', 12, 4, [21, 22]],
  ['Noor', 12, 4, []],
];

/** A name, the days, the shift that is wanted (or `null` for none at all), and how much it matters. */
const WISHES: [string, number[], string | null, number][] = [
  ['Amara', [5, 6], null, 3],
  ['Amara', [14, 15, 16], 'E', 1],
  ['Ben', [11, 12, 13], null, 2],
  ['Chloé', [12, 13], null, 3],
  ['Dev', [7, 8, 9, 10], 'N', 2],
  ['Elif', [2, 9, 16, 23], 'E', 2],
  ['Farid', [12, 13, 26, 27], null, 2],
  ['Grace', [4, 11, 18, 25], null, 1],
  ['Hana', [5, 6], null, 3],
  ['Ivan', [12, 13], null, 1],
  ['Jun', [1, 8, 15, 22], 'L', 1],
  ['Jun', [12], null, 3],
  ['Kofi', [12, 13, 19, 20], null, 2],
  ['Lena', [0, 7, 14, 21], 'E', 2],
  ['Mateo', [2, 9, 16, 23], null, 2],
  ['Noor', [12, 13], null, 2],
];

export function ward(): Roster {
  const shifts = [
    { id: 'E', minutes: SHIFT_MINUTES, bannedNext: [] },
    { id: 'L', minutes: SHIFT_MINUTES, bannedNext: ['E'] },
    { id: 'N', minutes: SHIFT_MINUTES, bannedNext: ['E', 'L'] },
  ];
  const staff = NURSES.map(([id, contract, nights, leave]): Employee => ({
    id,
    caps: [{ shift: 'N', most: nights }],
    minMinutes: (contract - 2) * SHIFT_MINUTES,
    maxMinutes: contract * SHIFT_MINUTES,
    minRun: 2,
    maxRun: 5,
    minRest: 2,
    maxWeekends: contract > 15 ? 3 : 2,
    daysOff: [...leave],
  }));
  const requests = WISHES.flatMap(([name, days, wish, weight]) => {
    const employee = staff.findIndex(({ id }) => id === name);
    const concerned = wish === null ? shifts.map(({ id }) => id) : [wish];
    return days.flatMap((day) =>
      concerned.map((shift): Request => ({ employee, day, shift, wanted: wish !== null, weight })),
    );
  });
  const cover = range(DAYS).flatMap((day) => {
    const needs = day % 7 < 5 ? [3, 3, 2] : [3, 2, 2];
    return shifts.map(({ id }, index) => ({ day, shift: id, need: needs[index], under: 100, over: 1 }));
  });
  return { days: DAYS, shifts, staff, requests, cover };
}
