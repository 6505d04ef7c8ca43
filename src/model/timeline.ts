// Dates and durations as a model's integers, and back. A step is a fixed length of real time.
import { refuse, requireInteger, requireOptions, requireRecord } from '../expressions/arguments.js';
import { describe } from '../expressions/errors.js';
import type { Span } from '../expressions/intervals.js';
import { MINUTE_MS, readInstant, zoneFormat, type Instant } from './timeline-instants.js';

/** What to do with a time that falls between two steps. */
export type Rounding = 'down' | 'up' | 'nearest';

/** The options of `timeline()`. */
export interface TimelineOptions {
  /** The moment of step 0. */
  start: Instant;
  /** The length of a step. */
  stepMinutes: number;
  /** An IANA name, such as `'Europe/Lisbon'`, in which to read text that has no offset. */
  timeZone?: string;
}

/** Converts between real time and a model's integers. A time off the grid is an error unless a rounding is given. */
export interface Timeline {
  /** The step of a moment; negative before the start. */
  toStep(instant: Instant, rounding?: Rounding): number;
  /** The moment of a step. */
  toDate(step: number): Date;
  /** The number of steps in a length of time. It takes no days, since not all have 24 hours. */
  toSteps(duration: { hours?: number; minutes?: number }, rounding?: Rounding): number;
  /** The length of a number of steps. */
  toMinutes(steps: number): number;
  /** A window in steps, as for `avoids()`. `'outward'` covers all of it; `'inward'` stays within it. */
  toSpan(window: { start: Instant; end: Instant }, rounding?: 'outward' | 'inward'): Span;
  /** An interval's value as dates. */
  toDates(span: Span): { start: Date; end: Date };
}

const ROUNDERS = { down: Math.floor, up: Math.ceil, nearest: Math.round };
const SPAN_ROUNDINGS = { outward: ['down', 'up'], inward: ['up', 'down'] } as const;

function requireRounding(rounding: string | undefined, known: object): void {
  if (rounding === undefined || Object.hasOwn(known, rounding)) return;
  refuse('A rounding', `must be one of ${Object.keys(known).map(describe).join(', ')}, but is ${describe(rounding)}.`);
}

function durationMs(duration: { hours?: number; minutes?: number }): number {
  const what = 'The duration of toSteps()';
  const { hours = 0, minutes = 0 } = requireOptions(requireRecord(duration, what), ['hours', 'minutes'], what);
  if (![hours, minutes].every(Number.isFinite)) refuse(what, `must hold finite numbers, but is ${describe(duration)}.`);
  // To the millisecond, so that 1.1 hours is 66 minutes.
  return Math.round((60 * hours + minutes) * MINUTE_MS);
}

/** A grid of equal steps from `start`. It counts real time, so a night on which the clocks change has its true length. */
export function timeline(options: TimelineOptions): Timeline {
  const { start, stepMinutes, timeZone } = requireOptions(
    options,
    ['start', 'stepMinutes', 'timeZone'],
    'The options of timeline()',
  );
  const zone = timeZone === undefined ? undefined : zoneFormat(timeZone);
  const origin = readInstant(start as Instant, zone, 'The start of timeline()');
  const stepMs = Math.round((stepMinutes as number) * MINUTE_MS);
  if (!Number.isFinite(stepMinutes) || stepMs < 1) {
    refuse('The stepMinutes of timeline()', `must be a number above 0, but is ${describe(stepMinutes)}.`);
  }

  /** `remedy` names the roundings that the caller has. */
  const onGrid = (
    ms: number,
    rounding: Rounding | undefined,
    given: unknown,
    remedy = '"down", "up" or "nearest"',
  ): number => {
    requireRounding(rounding, ROUNDERS);
    if (rounding !== undefined || ms % stepMs === 0) return ROUNDERS[rounding ?? 'nearest'](ms / stepMs) + 0;
    return refuse(
      `The time ${describe(given)}`,
      `is off the grid of ${stepMinutes}-minute steps. Pass a rounding (${remedy}), or use shorter steps.`,
    );
  };
  const toDate = (step: number): Date => {
    const date = new Date(origin + stepMs * requireInteger(step, 'A step'));
    return Number.isNaN(+date) ? refuse(`Step ${step}`, 'is beyond the range of dates. Check its unit.') : date;
  };
  return {
    toStep: (instant, rounding) =>
      onGrid(readInstant(instant, zone, 'The argument of toStep()') - origin, rounding, instant),
    toDate,
    toSteps: (duration, rounding) => onGrid(durationMs(duration), rounding, duration),
    toMinutes: (steps) => (requireInteger(steps, 'The argument of toMinutes()') * stepMs) / MINUTE_MS,
    toSpan(window, rounding) {
      requireRounding(rounding, SPAN_ROUNDINGS);
      const ends = [requireRecord(window, 'The argument of toSpan()').start, window.end];
      const times = ends.map(
        (end, side) => readInstant(end, zone, `The ${side ? 'end' : 'start'} of a window`) - origin,
      );
      if (times[0] > times[1]) refuse(`The window ${describe(window)}`, 'ends before it starts. Swap the two.');
      const [first, last] = times.map((time, side) =>
        onGrid(time, rounding && SPAN_ROUNDINGS[rounding][side], ends[side], '"outward" or "inward"'),
      );
      return { start: first, end: Math.max(first, last) };
    },
    toDates: (span) => ({
      start: toDate(requireRecord(span, 'The argument of toDates()').start),
      end: toDate(span.end),
    }),
  };
}
