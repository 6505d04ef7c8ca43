// Reads the ways to give a moment into epoch milliseconds. The result never depends on the host's own time zone.
import { refuse } from '../expressions/arguments.js';
import { describe } from '../expressions/errors.js';

/**
 * A `Date`, epoch milliseconds, a Temporal instant or zoned date, or ISO 8601 text such as `'2027-03-01T07:00+01:00'`.
 * Text without an offset is a wall-clock time in the timeline's `timeZone`.
 */
export type Instant = Date | number | string | { readonly epochMilliseconds: number };

export const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;
const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$/;

/** Tells the offsets of a time zone. */
export function zoneFormat(timeZone: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    return refuse('The timeZone of timeline()', `is ${describe(timeZone)}. Use an IANA name, such as "Europe/Lisbon".`);
  }
}

function offsetAt(zone: Intl.DateTimeFormat, time: number): number {
  const [, sign = '+', hours = 0, minutes = 0, seconds = 0] =
    /GMT([+-])(\d+):(\d+)(?::(\d+))?/.exec(zone.format(time)) ?? [];
  return (sign === '-' ? -1000 : 1000) * (3600 * +hours + 60 * +minutes + +seconds);
}

/** `wall` is the clock's reading, as if it were UTC. A day to either side shows every offset that could apply. */
function fromWallClock(wall: number, zone: Intl.DateTimeFormat, subject: string): number {
  const offsets = new Set([offsetAt(zone, wall - DAY_MS), offsetAt(zone, wall + DAY_MS)]);
  const fitting = [...offsets].filter((offset) => offsetAt(zone, wall - offset) === offset);
  if (fitting.length === 1) return wall - fitting[0];
  const fault = fitting.length === 0 ? 'skip' : 'show twice';
  return refuse(subject, `the clocks in ${zone.resolvedOptions().timeZone} ${fault}. Add the offset that you mean.`);
}

function fromText(text: string, zone: Intl.DateTimeFormat | undefined, what: string): number {
  const [, date, clock = '00:00', seconds = '', offset] = ISO.exec(text) ?? [];
  const subject = `${what} is ${describe(text)}, which`;
  const wall = Date.parse(`${date}T${clock}${seconds}Z`);
  // Date.parse would take 30 February for a day in March.
  const exists = Number.isFinite(wall) && new Date(`${date}T00:00Z`).toISOString().startsWith(date);
  const time = exists && offset !== undefined ? Date.parse(`${date}T${clock}${seconds}${offset}`) : wall;
  if (!exists || Number.isNaN(time)) refuse(subject, 'is no date. Write it as in "2027-03-01T07:00+01:00".');
  if (offset !== undefined) return time;
  if (zone === undefined) refuse(subject, 'has no offset. Add one, such as Z, or give timeline() a timeZone.');
  return fromWallClock(wall, zone, subject);
}

export function readInstant(instant: Instant, zone: Intl.DateTimeFormat | undefined, what: string): number {
  if (typeof instant === 'string') return fromText(instant, zone, what);
  const time = typeof instant === 'number' ? instant : instant instanceof Date ? +instant : instant?.epochMilliseconds;
  if (typeof time === 'number' && !Number.isNaN(+new Date(time))) return time;
  const given = instant instanceof Date ? 'an invalid date' : describe(instant);
  return refuse(what, `must be a Date, epoch milliseconds or ISO 8601 text, but is ${given}.`);
}
