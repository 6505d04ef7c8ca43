// How a run ended, in words: the schedule and its broken wishes, or why there is none.
import type { Result, Solution, Violation } from 'myrmex';

const MOST_LISTED = 40;

function list(title: string, items: readonly string[]): string {
  const more = items.length > MOST_LISTED ? [`… and ${items.length - MOST_LISTED} more`] : [];
  return [title, ...items.slice(0, MOST_LISTED), ...more].join('\n  ');
}

/** One entry for each name, the dearest first. */
export function costsByName(violations: readonly Violation[]): [string, number][] {
  const costs = new Map<string, number>();
  for (const { name, cost, hard } of violations) if (!hard) costs.set(name, (costs.get(name) ?? 0) + cost);
  return [...costs].sort((first, second) => second[1] - first[1]);
}

export async function report({ best, closest, status }: Result, draw: (solution: Solution) => string): Promise<string> {
  if (best !== undefined) {
    const wishes = costsByName(best.violations).map(([name, cost]) => `${String(cost).padStart(5)}  ${name}`);
    const verdict = `Cost ${best.cost}, ${status === 'optimal' ? 'proven optimal' : 'the best found'}.`;
    return [draw(best), ...(wishes.length > 0 ? [list('Broken wishes, with their costs:', wishes)] : []), verdict].join(
      '\n\n',
    );
  }
  const parts: string[] = [];
  if (closest !== undefined) {
    const broken = new Set(closest.violations.filter(({ hard }) => hard).map(({ name }) => name));
    parts.push(draw(closest), list('This is the closest attempt. It breaks:', [...broken]));
  }
  parts.push(status === 'infeasible' ? 'There is no solution.' : 'No solution was found. Try more --seconds.');
  return parts.join('\n\n');
}
