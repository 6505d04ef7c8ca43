import { describe, expect, it } from 'vitest';
import type { Model, SolveOptions } from 'myrmex';
import { lateAcceptance } from '../../examples/late-acceptance.js';
import { SAMPLES } from './samples.js';

async function solve(model: Model, options?: SolveOptions) {
  const { best } = await model.solve({ maxSteps: 40_000, ...options }).result();
  expect(best).toBeDefined();
  return best!;
}

describe('the example models', () => {
  it('a timetable has no clash, and costs what the competition says', async () => {
    const { text, read, build } = SAMPLES.timetable;
    const problem = read(text);
    const { model, lectures } = build(problem);
    const best = await solve(model, { maxSteps: 3000 });
    const plan = lectures.map((own) =>
      own.map(({ period, room }) => ({ period: best.value(period), room: best.value(room) })),
    );
    const dayOf = (period: number) => Math.floor(period / problem.periodsPerDay);
    expect(new Set(plan.flat().map(({ period, room }) => `${period} ${room}`)).size).toBe(37);
    let cost = 0;
    problem.courses.forEach(({ students, minDays }, course) => {
      for (const { room } of plan[course]) cost += Math.max(0, students - problem.rooms[room].seats);
      cost += 5 * Math.max(0, minDays - new Set(plan[course].map(({ period }) => dayOf(period))).size);
      cost += new Set(plan[course].map(({ room }) => room)).size - 1;
    });
    for (const { courses } of problem.curricula) {
      const busy = courses.flatMap((course) => plan[course].map(({ period }) => period));
      expect(new Set(busy).size).toBe(busy.length);
      cost +=
        2 *
        busy.filter((one) => !busy.some((other) => Math.abs(one - other) === 1 && dayOf(one) === dayOf(other))).length;
    }
    expect(best.cost).toBe(cost);
  });

  it('a job shop keeps each job in order and each machine to one operation', async () => {
    const { read, build } = SAMPLES.jobShop;
    // Both jobs need machine 0 first; starting with the short one ends at 2 + 4 + 1.
    expect((await solve(build(read('2 2\n0 4 1 1\n0 2 1 3')).model)).cost).toBe(7);
  });

  it('a project respects its precedences and resources', async () => {
    const { text, read, build } = SAMPLES.project;
    const { tasks, capacities } = read(text);
    const { model, intervals } = build({ tasks, capacities });
    const best = await solve(model);
    const spans = intervals.map((interval) => best.value(interval));
    spans.forEach(({ start, end }, task) => {
      for (const next of tasks[task].successors) expect(spans[next].start).toBeGreaterThanOrEqual(end);
      const running = tasks.filter((_, other) => spans[other].start <= start && start < spans[other].end);
      capacities.forEach((capacity, resource) =>
        expect(running.reduce((load, { demands }) => load + demands[resource], 0)).toBeLessThanOrEqual(capacity),
      );
    });
    expect(best.cost).toBe(Math.max(...spans.map(({ end }) => end)));
  });

  it('a ring of five takes three colours', async () => {
    const { read, build } = SAMPLES.colouring;
    expect((await solve(build(read('p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1')).model)).cost).toBe(3);
  });

  it('a weighted network avoids its forbidden tuple at the least cost', async () => {
    const { text, read, build } = SAMPLES.network;
    const { model } = build(read(text));
    expect(model.evaluate({ x0: 0, x1: 0, x2: 1 }).feasible).toBe(false);
    expect((await solve(model)).values).toEqual({ x0: 0, x1: 2, x2: 1 });
  });
});

it('the example strategy finds and improves timetables', async () => {
  const { text, read, build } = SAMPLES.timetable;
  const costs: number[] = [];
  for await (const solution of build(read(text)).model.solve({ strategy: lateAcceptance(20), maxSteps: 30_000 })) {
    expect(solution.strategy).toBe('late acceptance');
    costs.push(solution.cost);
  }
  expect(costs.at(-1)).toBeLessThan(costs[0] / 2);
});
