// Keeps the ward's roster solved as the page changes it.
import { live, type Plan, type Result, type Values } from 'myrmex';
import { costsByName } from '../report.js';
import { rosterModel } from '../roster/model.js';
import { dayName } from '../roster/problem.js';
import { SEARCH_MS, type WardNews, type WardState } from './messages.js';

/** Moving a shift is worse than denying a wish, and far better than leaving the ward short. */
const KEEP_PRIORITY = 4;

let plan: Plan<WardState, ReturnType<typeof build>> | undefined;
let explaining = new AbortController();
const post = (news: WardNews) => postMessage(news);

function build({ roster, marks }: WardState, previous: Values | undefined) {
  // A sick day counts towards the contract.
  const staff = roster.staff.map((employee, index) => {
    const sickDays = marks.filter(({ person, value }) => person === index && value === 'sick').length;
    return { ...employee, minMinutes: Math.max(0, employee.minMinutes - sickDays * roster.shifts[0].minutes) };
  });
  const { model, grid } = rosterModel({ ...roster, staff });
  for (const { person, day, value } of marks) {
    const shift = value === 'sick' || value === 'off' ? null : value;
    const fact = value === 'sick' ? 'is sick' : `is pinned to ${shift ?? 'a day off'}`;
    model.constraint(grid[person][day].eq(shift)).named(`${staff[person].id} ${fact} on ${dayName(day)}`);
  }
  if (previous) model.soft(KEEP_PRIORITY).keep(previous).named('Everyone keeps their shifts');
  return { model, grid };
}

async function onResult({ best, status }: Result, revision: number): Promise<void> {
  if (best) return post({ kind: 'done', revision, isOptimal: status === 'optimal' });
  const why = await plan?.built.model.explain({ timeLimitMs: SEARCH_MS, signal: explaining.signal });
  post({ kind: 'unsolved', revision, conflict: why?.status === 'infeasible' ? why.conflict : undefined });
}

async function start(state: WardState): Promise<void> {
  plan = live(state, build, {
    timeLimitMs: SEARCH_MS,
    onProgress: ({ elapsedMs }) => post({ kind: 'progress', revision: plan?.revision ?? 0, elapsedMs }),
    onResult: (result, revision) => void onResult(result, revision).catch(reportError),
  });
  for await (const { solution, built, revision } of plan) {
    const { cost, elapsedMs, violations } = solution;
    const shifts = built.grid.map((row) => row.map((day) => solution.value(day)));
    post({ kind: 'solution', revision, cost, elapsedMs, shifts, wishes: costsByName(violations) });
  }
}

addEventListener('message', ({ data: state }: MessageEvent<WardState>) => {
  explaining.abort();
  explaining = new AbortController();
  if (plan === undefined) start(state).catch(reportError);
  else plan.update(() => state);
});
