import { afterEach, describe, expect, it, vi } from 'vitest';
import { ModelError, timeline } from 'myrmex';

afterEach(() => void vi.unstubAllEnvs());

describe.each(['UTC', 'America/Los_Angeles', 'Asia/Kathmandu'])('a timeline on a host in %s', (hostZone) => {
  it.each([
    ['Europe/London', '2027-03-27', '2027-03-28', 7],
    ['Europe/London', '2027-10-30', '2027-10-31', 9],
    ['America/New_York', '2027-03-13', '2027-03-14', 7],
    ['Australia/Lord_Howe', '2027-04-03', '2027-04-04', 8.5],
    ['Asia/Kolkata', '2027-03-27', '2027-03-28', 8],
    ['UTC', '2027-03-27', '2027-03-28', 8],
  ])('gives the night in %s from %s its true length', (timeZone, evening, morning, hours) => {
    vi.stubEnv('TZ', hostZone);
    const time = timeline({ start: evening, stepMinutes: 15, timeZone });
    const night = time.toSpan({ start: `${evening}T22:00`, end: `${morning}T06:00` });
    expect(night).toEqual({ start: 88, end: 88 + 4 * hours });
    expect(time.toMinutes(night.end - night.start)).toBe(60 * hours);
    expect(time.toDates(night).end.toLocaleTimeString('en-GB', { timeZone })).toBe('06:00:00');
  });
});

describe('a timeline', () => {
  const time = timeline({ start: '2027-03-01T00:00Z', stepMinutes: 30 });

  it('reads every form of a moment alike', () => {
    const date = new Date('2027-03-01T07:00Z');
    const forms = [date, +date, { epochMilliseconds: +date }, '2027-03-01T12:45:00.000+05:45'];
    expect(forms.map((form) => time.toStep(form))).toEqual([14, 14, 14, 14]);
    for (const step of [-3, 0, 100_000]) expect(time.toStep(time.toDate(step))).toBe(step);
  });

  it('rounds only when asked', () => {
    expect(() => time.toStep('2027-03-01T00:40Z')).toThrow(/off the grid of 30-minute steps/);
    expect(() => time.toSteps({ minutes: 40 })).toThrow(/off the grid/);
    const roundings = ['down', 'up', 'nearest'] as const;
    expect(roundings.map((rounding) => time.toStep('2027-03-01T00:40Z', rounding))).toEqual([1, 2, 1]);
    expect(roundings.map((rounding) => time.toStep('2027-02-28T23:50Z', rounding))).toEqual([-1, 0, 0]);
    const window = { start: '2027-03-01T00:10Z', end: '2027-03-01T01:10Z' };
    expect(time.toSpan(window, 'outward')).toEqual({ start: 0, end: 3 });
    expect(time.toSpan(window, 'inward')).toEqual({ start: 1, end: 2 });
    expect(timeline({ start: 0, stepMinutes: 6 }).toSteps({ hours: 1.1 })).toBe(11);
  });

  it('refuses a wall-clock time that is skipped or repeated', () => {
    const london = timeline({ start: '2027-01-01', stepMinutes: 30, timeZone: 'Europe/London' });
    expect(() => london.toStep('2027-03-28T01:30')).toThrow(/skip/);
    expect(() => london.toStep('2027-10-31T01:30')).toThrow(/twice/);
    expect(london.toStep('2027-10-31T01:30Z') - london.toStep('2027-10-31T01:30+01:00')).toBe(2);
  });

  it.each<[RegExp, () => unknown]>([
    [/no offset/, () => time.toStep('2027-03-01T07:00')],
    [/no date/, () => time.toStep('2027-02-30T07:00Z')],
    [/no date/, () => time.toStep('01/03/2027')],
    [/invalid date/, () => time.toStep(new Date(NaN))],
    [/must be a Date/, () => time.toStep(undefined as never)],
    [/must be one of/, () => time.toStep(0, 'floor' as never)],
    [/unknown option "days"/, () => time.toSteps({ days: 1 } as never)],
    [/must be an integer/, () => time.toDate(0.5)],
    [/ends before/, () => time.toSpan({ start: 1, end: 0 })],
    [/above 0/, () => timeline({ start: 0, stepMinutes: 0 })],
    [/IANA/, () => timeline({ start: 0, stepMinutes: 1, timeZone: 'Mars' })],
  ])('explains a mistake: %s', (message, mistake) => {
    expect(mistake).toThrow(ModelError);
    expect(mistake).toThrow(message);
  });
});
