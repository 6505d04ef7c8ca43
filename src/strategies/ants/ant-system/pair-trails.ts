// Pheromone on pairs of (variable, value), after Solnon (2002) as Masukane and Mizuno restate it: the usual trail, and
// the negative one if it is wanted.
import type { Meter } from '../../../engines/construction/meter.js';
import type { Domain } from '../../../expressions/domain.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import type { Counted } from '../finishing.js';
import { Slots } from '../slots.js';
import type { Earlier } from '../trail-memory.js';
import { DenseLayout, SparseLayout, Tour, type Blocks, type PairLayout } from './pair-layout.js';

const CHUNK = 16_384;

export interface Deposit {
  readonly values: Float64Array;
  readonly amount: number;
}

/** Plain data, which can be posted to a thread. */
export interface SavedPairTrails {
  readonly domains: readonly Domain[];
  readonly blocks: Blocks | undefined;
  /** The usual trail's levels, and then the negative one's. */
  readonly levels: readonly Float32Array[];
}

export function layoutOf(slots: Slots, blocks: Blocks | undefined): PairLayout {
  return blocks === undefined ? new DenseLayout(slots) : new SparseLayout(slots, blocks);
}

export class PairTrail {
  readonly levels: Float32Array;
  private readonly tour: Tour;

  constructor(
    readonly slots: Slots,
    readonly layout: PairLayout,
    private readonly least: number,
    private readonly most: number,
  ) {
    this.levels = new Float32Array(layout.size).fill(most);
    this.tour = new Tour(slots.domains.length);
  }

  reset(): void {
    this.levels.fill(this.most);
  }

  /** Evaporates, lays each deposit on the pairs among `variables`, and clamps, in that order. */
  *update(evaporation: number, deposits: readonly Deposit[], variables: Int32Array, meter: Meter): Counted {
    const { levels, tour, layout } = this;
    // Deposits are enlarged to make up for it, so that one pass can both evaporate and clamp.
    const kept = evaporation < 1 ? 1 - evaporation : 1;
    if (evaporation === 1) levels.fill(0);
    for (const { values, amount } of deposits) {
      tour.clear();
      for (const variable of variables) tour.add(variable, this.slots.of(variable, values[variable]));
      for (let at = 0; at < variables.length; at++) {
        meter.work += 1 + layout.lay(levels, variables[at], tour, amount / kept);
        if (meter.isDue) yield meter.take();
      }
    }
    for (let from = 0; from < levels.length; from += CHUNK) {
      meter.work += this.settle(from, kept);
      if (meter.isDue) yield meter.take();
    }
  }

  /** Takes over the saved level of every pair that both sides keep. New pairs get the mean, so that they start even. */
  *restore({ saved, sources }: Earlier<SavedPairTrails>, levels: Float32Array): Steps {
    const { slots, layout } = this;
    const earlier = new Slots(saved.domains);
    const earlierLayout = layoutOf(earlier, saved.blocks);
    const pace = new Pace();
    const traces: number[][] = [];
    for (let variable = 0; variable < slots.domains.length; variable++) {
      traces.push(slots.trace(variable, earlier, sources[variable]));
      if (pace.due(16 * slots.sizeOf(variable))) yield;
    }
    this.levels.fill(levels.reduce((total, level) => total + level, 0) / levels.length);
    for (const [variable, trace] of traces.entries()) {
      for (const partner of layout.partnersOf(variable)) {
        const [source, partnerSource] = [sources[variable], sources[partner]];
        trace.forEach((slot, offset) =>
          traces[partner].forEach((partnerSlot, partnerOffset) => {
            if (slot < 0 || partnerSlot < 0) return;
            const to = layout.indexOf(
              variable,
              slots.first[variable] + offset,
              partner,
              slots.first[partner] + partnerOffset,
            );
            const from = earlierLayout.indexOf(source, slot, partnerSource, partnerSlot);
            if (to >= 0 && from >= 0) this.levels[to] = levels[from];
          }),
        );
        if (pace.due(4 * trace.length * traces[partner].length)) yield;
      }
    }
    for (let from = 0; from < this.levels.length; from += CHUNK) if (pace.due(this.settle(from, 1))) yield;
  }

  private settle(from: number, factor: number): number {
    const { levels, least, most } = this;
    const to = Math.min(levels.length, from + CHUNK);
    for (let index = from; index < to; index++) {
      const level = levels[index] * factor;
      levels[index] = level < least ? least : level > most ? most : level;
    }
    return (to - from) >> 3;
  }
}
