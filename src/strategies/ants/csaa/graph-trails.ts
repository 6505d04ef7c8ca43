// Pheromone on the CSAA graph: a selection edge for each (variable, next variable), and after it a value edge for each
// value of the variable that is left. A level is positive or negative, and evaporates towards 0.
import type { Meter } from '../../../engines/construction/meter.js';
import type { Domain } from '../../../expressions/domain.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import type { Counted } from '../finishing.js';
import { Slots } from '../slots.js';
import type { Earlier } from '../trail-memory.js';

/** Beyond so many edges, next variables that are equal modulo `columns` share their trails. */
const MOST_EDGES = 2 ** 18;
const CHUNK = 16_384;
/** Below this a level is cleared, before it becomes a slow subnormal number. */
const FAINT = 1e-6;

/** The next variable of an ant's last one. */
export const END = -1;

/** Plain data, which can be posted to a thread. */
export interface SavedGraphTrails {
  readonly domains: readonly Domain[];
  readonly levels: Float32Array;
}

/** What a level multiplies a weight by: 1 + p if it is positive, and 1 / (1 + |p|) if not. */
export function strength(level: number): number {
  return level >= 0 ? 1 + level : 1 / (1 - level);
}

/** A row for each slot and then for each variable. It has a column for each next variable, and one that they share. */
export class GraphTrails {
  readonly slots: Slots;
  private readonly columns: number;

  constructor(
    domains: readonly Domain[],
    private readonly limit: number,
    levels?: Float32Array,
  ) {
    this.slots = new Slots(domains);
    const rows = this.slots.count + domains.length;
    this.columns = Math.max(1, Math.min(domains.length + 1, Math.floor(MOST_EDGES / rows)));
    this.levels = levels ?? new Float32Array(rows * (this.columns + 1));
  }

  readonly levels: Float32Array;

  valueEdge(slot: number, next: number): number {
    return this.sharedValue(slot) + 1 + ((next + 1) % this.columns);
  }

  selectionEdge(variable: number, next: number): number {
    return this.valueEdge(this.slots.count + variable, next);
  }

  /** The trail that all the edges for one value share. */
  sharedValue(slot: number): number {
    return slot * (this.columns + 1);
  }

  /** The trail that all the selection edges into a variable share. */
  sharedSelection(next: number): number {
    return this.sharedValue(this.slots.count + next);
  }

  lay(trail: number, amount: number): void {
    this.levels[trail] = Math.max(-this.limit, Math.min(this.limit, this.levels[trail] + amount));
  }

  *evaporate(share: number, meter: Meter): Counted {
    for (let from = 0; from < this.levels.length; from += CHUNK) {
      meter.work += this.scale(from, 1 - share);
      if (meter.isDue) yield meter.take();
    }
  }

  save(): SavedGraphTrails {
    return { domains: this.slots.domains, levels: this.levels };
  }

  /** Takes over the saved level of every edge that both graphs have. */
  *restore({ saved: { domains, levels }, sources }: Earlier<SavedGraphTrails>): Steps {
    const { slots } = this;
    const earlier = new GraphTrails(domains, this.limit, levels);
    const pace = new Pace();
    for (let variable = 0; variable < slots.domains.length; variable++) {
      const source = sources[variable];
      if (source < 0) continue;
      this.copyRow(slots.count + variable, earlier, earlier.slots.count + source, sources);
      slots.trace(variable, earlier.slots, source).forEach((slot, offset) => {
        if (slot >= 0) this.copyRow(slots.first[variable] + offset, earlier, slot, sources);
      });
      if (pace.due(4 * (4 + this.columns) * slots.sizeOf(variable))) yield;
    }
  }

  private copyRow(row: number, earlier: GraphTrails, earlierRow: number, sources: Int32Array): void {
    this.lay(this.sharedValue(row), earlier.levels[earlier.sharedValue(earlierRow)]);
    for (let next = END; next < this.columns - 1; next++) {
      const source = next === END ? END : sources[next];
      if (next === END || source >= 0)
        this.lay(this.valueEdge(row, next), earlier.levels[earlier.valueEdge(earlierRow, source)]);
    }
  }

  private scale(from: number, factor: number): number {
    const { levels } = this;
    const to = Math.min(levels.length, from + CHUNK);
    for (let index = from; index < to; index++) {
      const level = levels[index] * factor;
      levels[index] = Math.abs(level) < FAINT ? 0 : level;
    }
    return (to - from) >> 4;
  }
}
