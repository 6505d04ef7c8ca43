// How a run ended, in words: the schedule and its broken wishes, or why there is none.
import { ModelError, type Limits, type Model, type Result, type Solution, type Violation } from 'myrmex';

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

async function conflictIn(model: Model, limits: Limits): Promise<readonly string[] | undefined> {
  try {
    const { status, conflict } = await model.explain(limits);
    return status === 'infeasible' ? conflict : undefined;
  } catch (error) {
    // A very large model is beyond exact search.
    if (error instanceof ModelError) return undefined;
    throw error;
  }
}

export async function report(
  model: Model,
  { best, closest, status, stoppedBy }: Result,
  { timeLimitMs, maxSteps }: Limits,
  draw: (solution: Solution) => string,
): Promise<string> {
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
  const conflict = stoppedBy === 'abort' ? undefined : await conflictIn(model, { timeLimitMs, maxSteps });
  if (conflict) parts.push(list('There is no solution, because these rules cannot hold together:', conflict));
  else if (status === 'infeasible') parts.push('There is no solution. More --seconds may show which rules clash.');
  else parts.push('No solution was found, but there may be one. Try more --seconds.');
  return parts.join('\n\n');
}
