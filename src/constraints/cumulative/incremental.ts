// Keeps the load at each time where the horizon is short. Otherwise the overload is recomputed.
import { trackedDistance, type Tracker } from '../../engines/incremental/form.js';
import { INTERVAL_PARTS } from '../../expressions/intervals.js';
import { inputsOf, type Problem } from '../../problem/problem.js';
import { cumulativeDistance, usageCount } from './definition.js';

const LONGEST_HORIZON = 2 ** 16;
/** Past this mean duration for each interval of the list, sorting them all is cheaper than walking over one. */
const LONGEST_WALK = 64;

class LoadTracker implements Tracker {
  private readonly loads: Float64Array;
  private readonly count: number;
  private overload = 0;

  constructor(
    private readonly inputs: Float64Array,
    private readonly origin: number,
    horizon: number,
  ) {
    this.loads = new Float64Array(horizon);
    this.count = usageCount(inputs.length);
  }

  reset(): void {
    this.loads.fill(0);
    this.overload = 0;
    for (let usage = 0; usage < this.count; usage++) this.book(usage, 1);
  }

  change(index: number, previous: number): void {
    const { inputs, count } = this;
    if (index === inputs.length - 1) return this.reset();
    const usage = index < INTERVAL_PARTS * count ? (index / INTERVAL_PARTS) | 0 : index - INTERVAL_PARTS * count;
    const current = inputs[index];
    inputs[index] = previous;
    this.book(usage, -1);
    inputs[index] = current;
    this.book(usage, 1);
  }

  output(): number {
    return this.overload + Math.max(0, -this.inputs[this.inputs.length - 1]);
  }

  private book(usage: number, sign: number): void {
    const { inputs, loads } = this;
    const at = INTERVAL_PARTS * usage;
    const demand = sign * inputs[at + 2] * inputs[INTERVAL_PARTS * this.count + usage];
    if (demand === 0) return;
    const capacity = Math.max(0, inputs[inputs.length - 1]);
    let overload = this.overload;
    for (let time = (inputs[at] - this.origin) | 0, end = time + inputs[at + 1]; time < end; time++) {
      overload += Math.max(0, loads[time] + demand - capacity) - Math.max(0, loads[time] - capacity);
      loads[time] += demand;
    }
    this.overload = overload;
  }
}

function measure(problem: Problem, node: number): { origin: number; horizon: number; suitsLoads: boolean } {
  const inputs = inputsOf(problem, node);
  const count = usageCount(inputs.length);
  let [origin, end, durations, work] = [Infinity, -Infinity, 0, 0];
  for (let usage = 0; usage < count; usage++) {
    const [start, duration] = inputs.subarray(INTERVAL_PARTS * usage);
    origin = Math.min(origin, problem.lower[start]);
    end = Math.max(end, problem.upper[start] + problem.upper[duration]);
    durations += problem.upper[duration];
    work += problem.upper[duration] * problem.upper[inputs[INTERVAL_PARTS * count + usage]];
  }
  const suitsLoads =
    count > 0 && end - origin <= LONGEST_HORIZON && durations <= LONGEST_WALK * count * count && work < 2 ** 52;
  return { origin, horizon: end - origin, suitsLoads };
}

export const cumulativeForm = trackedDistance((inputs, _, problem, node) => {
  const { origin, horizon, suitsLoads } = measure(problem, node);
  return suitsLoads ? new LoadTracker(inputs, origin, horizon) : { output: () => cumulativeDistance(inputs) };
});
