// Reads the format of Curtois and Qu's shift scheduling benchmarks (2014).
import { linesOf, quote, type Line } from '../input/lines.js';
import { Names, Sections } from '../input/sections.js';
import type { Cover, Employee, Request, Roster, Shift } from './problem.js';

const MOST_DAYS = 3660;
const SECTIONS = ['HORIZON', 'SHIFTS', 'STAFF', 'DAYS_OFF', 'SHIFT_ON_REQUESTS', 'SHIFT_OFF_REQUESTS', 'COVER'];

const listIn = (field: string): string[] => field.split(/ ?\| ?/).filter(Boolean);

function readDays([line, extra]: Line[]): number {
  extra?.fail('the horizon is one number, on one line.');
  return line.whole(() => line.integer('the number of days', 1, MOST_DAYS));
}

function readShifts(lines: Line[], names: Names): Shift[] {
  const shifts = lines.map((line) =>
    line.whole(() => ({
      id: names.define(line),
      minutes: line.integer("the shift's length in minutes"),
      bannedNext: listIn(line.optionalWord()),
    })),
  );
  shifts.forEach(({ bannedNext }, index) => bannedNext.forEach((id) => names.find(lines[index], id)));
  return shifts;
}

function readEmployee(line: Line, people: Names, shifts: Names): Employee {
  const employee = {
    id: people.define(line),
    caps: listIn(line.optionalWord()).map((cap) => {
      const [shift, most, ...extra] = cap.split(/ ?= ?/);
      if (most === undefined || extra.length > 0) line.fail(`a cap must look like D=14, but is ${quote(cap)}.`);
      shifts.find(line, shift);
      return { shift, most: line.parseInteger(most, `the cap on ${shift}`) };
    }),
    maxMinutes: line.integer('the most minutes'),
    minMinutes: line.integer('the least minutes'),
    maxRun: line.integer('the most shifts in a row'),
    minRun: line.integer('the fewest shifts in a row'),
    minRest: line.integer('the fewest days off in a row'),
    maxWeekends: line.integer('the most weekends'),
    daysOff: [],
  };
  if (employee.minMinutes > employee.maxMinutes) line.fail('the least minutes exceed the most, which come first.');
  if (employee.minRun > employee.maxRun) line.fail('the fewest shifts in a row exceed the most, which come first.');
  return employee;
}

export function readRoster(text: string): Roster {
  const lines = linesOf(text, { separator: / ?, ?/, comment: /^"?#/ });
  const titleOf = (line: Line) => /^SECTION_\w*/i.exec(line.text)?.[0].toUpperCase();
  const sections = new Sections(
    lines,
    titleOf,
    SECTIONS.map((name) => `SECTION_${name}`),
  );
  sections.head[0]?.fail(`a roster begins with SECTION_HORIZON, not ${quote(sections.head[0].text)}.`);

  const [people, shiftNames] = [new Names('employee'), new Names('shift')];
  const days = readDays(sections.required('SECTION_HORIZON'));
  const shifts = readShifts(sections.required('SECTION_SHIFTS'), shiftNames);
  const staff = sections
    .required('SECTION_STAFF')
    .map((line) => line.whole(() => readEmployee(line, people, shiftNames)));
  const dayIn = (line: Line) => line.integer('the day', 0, days - 1);
  const slotIn = (line: Line) => ({ day: dayIn(line), shift: shifts[shiftNames.find(line)].id });

  for (const line of sections.optional('SECTION_DAYS_OFF')) {
    staff[people.find(line)].daysOff.push(...line.rest(() => dayIn(line)));
  }
  const requestsIn = (section: string, wanted: boolean): Request[] =>
    sections.optional(section).map((line) =>
      line.whole(() => ({
        employee: people.find(line),
        ...slotIn(line),
        wanted,
        weight: line.integer('the weight'),
      })),
    );
  const requests = [
    ...requestsIn('SECTION_SHIFT_ON_REQUESTS', true),
    ...requestsIn('SECTION_SHIFT_OFF_REQUESTS', false),
  ];
  const cover = sections.required('SECTION_COVER').map((line): Cover =>
    line.whole(() => ({
      ...slotIn(line),
      need: line.integer('the requirement'),
      under: line.integer('the weight for too few'),
      over: line.integer('the weight for too many'),
    })),
  );
  return { days, shifts, staff, requests, cover };
}
