// A change joins or splits the runs beside it, and touches no other.
import { trackedDistance, type Tracker } from '../../engines/incremental/form.js';
import { runFault, runLengthDistance } from './definition.js';

class RunTracker implements Tracker {
  private distance = 0;

  constructor(
    private readonly inputs: Float64Array,
    private readonly limits: Float64Array,
  ) {}

  reset(): void {
    this.distance = runLengthDistance(this.inputs, this.limits);
  }

  change(index: number): void {
    const { inputs, limits } = this;
    const { length } = inputs;
    let from = index;
    let to = index + 1;
    while (from > 0 && inputs[from - 1] === 1) from--;
    while (to < length && inputs[to] === 1) to++;
    const onJoining =
      runFault(from, to, length, limits) -
      runFault(from, index, length, limits) -
      runFault(index + 1, to, length, limits);
    this.distance += inputs[index] === 1 ? onJoining : -onJoining;
  }

  output(): number {
    return this.distance;
  }
}

export const runLengthForm = trackedDistance((inputs, limits) => new RunTracker(inputs, limits));
