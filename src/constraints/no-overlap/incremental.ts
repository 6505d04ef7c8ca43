// The distance is a sum over pairs, so a change recomputes the pairs of one interval.
import { trackedDistance, type Tracker } from '../../engines/incremental/form.js';
import { INTERVAL_PARTS } from '../../expressions/intervals.js';
import { intrusion, noOverlapDistance } from './definition.js';

class OverlapTracker implements Tracker {
  private distance = 0;

  constructor(
    private readonly inputs: Float64Array,
    private readonly setups: Float64Array,
  ) {}

  reset(): void {
    this.distance = noOverlapDistance(this.inputs, this.setups);
  }

  change(index: number, previous: number): void {
    const { inputs } = this;
    const interval = (index / INTERVAL_PARTS) | 0;
    const current = inputs[index];
    inputs[index] = previous;
    this.distance -= this.intrusionsOf(interval);
    inputs[index] = current;
    this.distance += this.intrusionsOf(interval);
  }

  output(): number {
    return this.distance;
  }

  private intrusionsOf(interval: number): number {
    let total = 0;
    for (let other = 0; INTERVAL_PARTS * other < this.inputs.length; other++) {
      if (other !== interval) total += intrusion(this.inputs, this.setups, interval, other);
    }
    return total;
  }
}

export const noOverlapForm = trackedDistance((inputs, setups) => new OverlapTracker(inputs, setups));
