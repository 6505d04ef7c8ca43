// A rostering problem as plain data. Day 0 is a Monday.

export interface Shift {
  id: string;
  minutes: number;
  /** The shifts that may not come on the next day. */
  bannedNext: string[];
}

export interface Employee {
  id: string;
  /** A shift that is not listed has no cap. */
  caps: { shift: string; most: number }[];
  minMinutes: number;
  maxMinutes: number;
  /** Days worked in a row. The minimum does not apply to a run that touches the first or last day. */
  minRun: number;
  maxRun: number;
  /** Days off in a row, with the same exception. */
  minRest: number;
  maxWeekends: number;
  daysOff: number[];
}

export interface Request {
  /** An index into the staff. */
  employee: number;
  day: number;
  shift: string;
  /** Whether the wish is to work the shift, or not to. */
  wanted: boolean;
  weight: number;
}

export interface Cover {
  day: number;
  shift: string;
  need: number;
  /** The cost of each person too few, and of each too many. */
  under: number;
  over: number;
}

export interface Roster {
  days: number;
  shifts: Shift[];
  staff: Employee[];
  requests: Request[];
  cover: Cover[];
}

export const WEEKDAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];

/** As people count: day 0 is "Mon 1". */
export const dayName = (day: number): string => `${WEEKDAYS[day % 7]} ${day + 1}`;

export function shiftsOpenTo({ shifts }: Roster, { caps, daysOff }: Employee, day: number): string[] {
  if (daysOff.includes(day)) return [];
  return shifts.map(({ id }) => id).filter((id) => !caps.some(({ shift, most }) => shift === id && most === 0));
}

/** A list of one item a day, cut down to its Saturdays and Sundays, weekend by weekend. */
export function weekendsOf<Item>(days: readonly Item[]): Item[][] {
  return days.flatMap((_, day) => (day % 7 === 5 ? [days.slice(day, day + 2)] : []));
}
