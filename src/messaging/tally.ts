// What a host has counted, as plain data.

export interface Tally {
  /** Counters that add up over hosts, such as `messages`. */
  readonly sums: Readonly<Record<string, number>>;
  /** Counters of which the greatest stands, such as `nonConcurrentChecks`. */
  readonly peaks: Readonly<Record<string, number>>;
}

export function combineTallies(tallies: Iterable<Tally>): Record<string, number> {
  const totals = new Map<string, number>();
  for (const { sums, peaks } of tallies) {
    for (const [name, sum] of Object.entries(sums)) totals.set(name, (totals.get(name) ?? 0) + sum);
    for (const [name, peak] of Object.entries(peaks)) totals.set(name, Math.max(totals.get(name) ?? 0, peak));
  }
  return Object.fromEntries(totals);
}
