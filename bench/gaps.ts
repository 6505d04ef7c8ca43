// A family's table of gaps to the best known costs.
import { bestKnown, FAMILIES } from './families.js';
import { figure, mean, spread, startTable } from './figures.js';
import { trials, type Outcome, type Settings } from './trial.js';

export interface FamilyRuns {
  family: string;
  unit: string;
  /** For each run with a best known cost: its improvements, as gaps. */
  traces: { ms: number; gap: number }[][];
}

export const firstMs = ({ trace }: Outcome): number => trace[0]?.ms ?? Infinity;

export async function printGaps(settings: Settings, family: string, names: readonly string[]): Promise<FamilyRuns> {
  const { inPoints } = FAMILIES[family];
  const unit = inPoints ? ' points' : '%';
  const known = bestKnown(settings.folder, family);
  const title = `${family}, ${settings.statement}, ${settings.seconds} s`;
  const print = startTable({ [title]: 28, 'best known': 10, 'cost by seed': 24, gap: 32, 'first ms': 8, 'peak MB': 7 });
  const gapsBySeed = settings.seeds.map((): number[] => []);
  const traces: FamilyRuns['traces'] = [];
  for (const name of names) {
    const outcomes = await trials(settings, { instance: `${family}/${name}` });
    const best = known.get(name);
    let shown = '';
    if (best !== undefined) {
      const gapOf = (cost = Infinity) => (inPoints ? cost - best : (100 * (cost - best)) / best);
      const gaps = outcomes.map(({ cost }) => gapOf(cost));
      gaps.forEach((gap, seed) => gapsBySeed[seed].push(gap));
      traces.push(...outcomes.map(({ trace }) => trace.map(({ ms, cost }) => ({ ms, gap: gapOf(cost) }))));
      shown = spread(gaps, unit, 1);
    }
    const costs = outcomes.map(({ cost, isProven }) => `${cost ?? 'none'}${isProven ? '*' : ''}`).join(' ');
    const peak = Math.max(...outcomes.map(({ peakMb }) => peakMb));
    print(name, String(best ?? '?'), costs, shown, figure(mean(outcomes.map(firstMs))), figure(peak));
  }
  print('mean', '', '', spread(gapsBySeed.map(mean), unit, 1));
  return { family, unit: unit.trim(), traces };
}
