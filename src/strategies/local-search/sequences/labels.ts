// The labels of a dynamic program over a sequence. A label is the cheapest known way to a state: a state of the
// grammar, the option just taken, and how far each tracked total has moved.
import { mix } from '../../../problem/hash-index.js';

export const TRACKED = 3;
const CAPACITY = 2 ** 16;
const TABLE_SIZE = 2 ** 13;

export class Labels {
  readonly states = new Int32Array(CAPACITY);
  readonly options = new Int32Array(CAPACITY);
  readonly parents = new Int32Array(CAPACITY);
  readonly costs = new Float64Array(CAPACITY);
  /** `TRACKED` for each label. */
  readonly moved = new Float64Array(TRACKED * CAPACITY);
  count = 0;
  /** The first label of the layer that is being filled. */
  layer = 0;
  /** Entries from earlier layers and programs are told by their range and fields, so it is never cleared. */
  private readonly table = new Int32Array(TABLE_SIZE);

  get room(): number {
    return CAPACITY - this.count;
  }

  start(state: number): void {
    this.count = this.layer = 0;
    this.offer(state, 0, 0, 0, 0, 0, -1);
  }

  /** A collision in the table only costs a duplicate label. */
  offer(
    state: number,
    option: number,
    first: number,
    second: number,
    third: number,
    cost: number,
    parent: number,
  ): void {
    const { moved, table } = this;
    const hash =
      mix(state + 8191 * option, ((first | 0) * 1021 + (second | 0) * 131071 + (third | 0) * 524287) | 0) &
      (TABLE_SIZE - 1);
    let label = table[hash];
    const at = TRACKED * label;
    const isKnown =
      label >= this.layer &&
      label < this.count &&
      this.states[label] === state &&
      this.options[label] === option &&
      moved[at] === first &&
      moved[at + 1] === second &&
      moved[at + 2] === third;
    if (isKnown) {
      if (this.costs[label] <= cost) return;
    } else {
      table[hash] = label = this.count++;
      this.states[label] = state;
      this.options[label] = option;
      moved[TRACKED * label] = first;
      moved[TRACKED * label + 1] = second;
      moved[TRACKED * label + 2] = third;
    }
    this.costs[label] = cost;
    this.parents[label] = parent;
  }
}
