// Refills a window of a sequence by dynamic programming. The grammar and a few of the sequence's totals are followed
// exactly; every other rule is priced by trying each value on its own.
import { REJECT } from '../../../constraints/automaton/transitions.js';
import type { Aim } from '../moves/aim.js';
import type { Board, Move } from '../moves/move.js';
import type { Sequences } from './find.js';
import { advance, PlaceField, type Grammar } from './grammar.js';
import type { SequenceGuard } from './guard.js';
import { Labels, TRACKED } from './labels.js';
import type { Total } from './totals.js';

export const LONGEST_WINDOW = 28;
/** After the window, the places that are read unchanged so that the sequence joins up again. */
const LONGEST_TAIL = 12;
const MOST_OPTIONS = 5;
const MOST_PRICED = 12;
const SAMPLES = 15;
const LABELS_PER_STEP = 16;

export class Planner {
  private readonly labels = new Labels();
  /** `MOST_OPTIONS` for each place of the window and its tail; the first is the present position. */
  private readonly options = new Int32Array((LONGEST_WINDOW + LONGEST_TAIL + 1) * MOST_OPTIONS);
  private readonly prices = new Float64Array(this.options.length);
  private readonly optionCounts = new Int32Array(LONGEST_WINDOW + LONGEST_TAIL + 1);
  /** How each pair of an earlier and a present option moves each tracked total. */
  private readonly uses = new Float64Array(MOST_OPTIONS * MOST_OPTIONS * TRACKED);
  private readonly tracked: Total[] = [];
  /** For each tracked total: its weight, and how far it may fall and rise without breaking. */
  private readonly weights = new Float64Array(TRACKED);
  private readonly lows = new Float64Array(TRACKED);
  private readonly highs = new Float64Array(TRACKED);
  private readonly samples = new Float64Array(SAMPLES);

  constructor(
    private readonly board: Board,
    readonly sequences: Sequences,
    private readonly grammar: Grammar,
    private readonly guard: SequenceGuard,
    private readonly totals: readonly (readonly Total[])[],
  ) {}

  /** Puts the best refill of `from .. to - 1` on trial. About `beam` labels go on from each place. */
  replan(from: number, to: number, beam: number): boolean {
    const { sequences, board, labels, options } = this;
    const sequence = sequences.sequenceAt[from];
    const begin = sequences.first[sequence];
    const end = Math.min(sequences.first[sequence + 1], to + LONGEST_TAIL);
    this.track(sequence);
    this.listOptions(from, to, end);
    options[0] = from > begin ? board.positions[sequences.variables[from - 1]] : 0;
    this.optionCounts[0] = 1;
    labels.start(this.guard.states[from]);
    let place = from;
    for (; place < end && labels.layer < labels.count && !(place > to && this.hasJoined(place)); place++) {
      this.measureUses(place - begin, place - from + 1);
      this.extend(place, place - from + 1, beam);
    }
    board.extraSteps += Math.ceil((labels.count * 3) / LABELS_PER_STEP);
    let label = this.cheapest();
    for (; label > 0; label = labels.parents[label])
      board.place(sequences.variables[--place], options[(place - from + 1) * MOST_OPTIONS + labels.options[label]]);
    return true;
  }

  /** The densest totals, and one more that is broken or else drawn at random. */
  private track(sequence: number): void {
    const { evaluator, random } = this.board;
    const { tracked } = this;
    const totals = this.totals[sequence];
    tracked.length = Math.min(TRACKED, totals.length);
    for (let index = 0; index < tracked.length; index++) tracked[index] = totals[index];
    for (let index = TRACKED - 1, broken = 0; index < totals.length; index++) {
      if (
        evaluator.outputOf(totals[index].cell) > 0
          ? random.below(++broken) === 0
          : broken === 0 && random.below(index - TRACKED + 2) === 0
      )
        tracked[TRACKED - 1] = totals[index];
    }
    this.weights.fill(0);
    for (let index = 0; index < tracked.length; index++) {
      const { cell, low, high } = tracked[index];
      this.weights[index] = evaluator.weightOf(cell);
      this.lows[index] = low - evaluator.sumOf(cell);
      this.highs[index] = high - evaluator.sumOf(cell);
    }
  }

  private listOptions(from: number, to: number, end: number): void {
    const { evaluator } = this.board;
    for (const { cell } of this.tracked) evaluator.setWeight(cell, 0);
    for (let place = from; place < end; place++) {
      const row = place - from + 1;
      this.options[row * MOST_OPTIONS] = this.board.positions[this.sequences.variables[place]];
      this.prices[row * MOST_OPTIONS] = this.noise();
      this.optionCounts[row] = 1;
      if (place < to) this.shortlist(place, row);
    }
    this.tracked.forEach(({ cell }, index) => evaluator.setWeight(cell, this.weights[index]));
  }

  private noise(): number {
    return this.board.temperature * this.board.random.next();
  }

  /** Keeps the cheapest few options, and the cheapest of each symbol, since the grammar may insist on it. */
  private shortlist(place: number, row: number): void {
    const { board, options, prices, grammar } = this;
    const { menu, evaluator, random } = board;
    const variable = this.sequences.variables[place];
    const firstSymbol = grammar.places[PlaceField.Stride * place + PlaceField.FirstSymbol];
    const count = menu.optionCount(variable);
    const first = row * MOST_OPTIONS;
    let symbolsSeen = 1 << grammar.symbols[firstSymbol + options[first]];
    for (let index = 0, start = random.below(count); index < count; index++) {
      const position = menu.option(variable, (start + index) % count);
      const symbol = 1 << grammar.symbols[firstSymbol + position];
      const isNew = (symbolsSeen & symbol) === 0;
      if (position === options[first] || (index >= MOST_PRICED && !isNew)) continue;
      symbolsSeen |= symbol;
      board.place(variable, position);
      const price = evaluator.settle() + this.noise();
      evaluator.undo();
      board.extraSteps += index & 1;
      const isFull = this.optionCounts[row] === MOST_OPTIONS;
      const slot = isFull ? this.dearestSpare(first, firstSymbol) : first + this.optionCounts[row]++;
      if (isFull && (slot < 0 || (!isNew && prices[slot] <= price))) continue;
      options[slot] = position;
      prices[slot] = price;
    }
  }

  /** The dearest listed option whose symbol another one has too, or -1. */
  private dearestSpare(first: number, firstSymbol: number): number {
    const { options, prices } = this;
    const { symbols } = this.grammar;
    let dearest = -1;
    for (let slot = first + 1; slot < first + MOST_OPTIONS; slot++) {
      if (dearest >= 0 && prices[slot] <= prices[dearest]) continue;
      for (let other = first; other < first + MOST_OPTIONS; other++) {
        if (other !== slot && symbols[firstSymbol + options[other]] === symbols[firstSymbol + options[slot]])
          dearest = slot;
      }
    }
    return dearest;
  }

  private measureUses(offset: number, row: number): void {
    const { options, uses, optionCounts } = this;
    const [earlierRow, ownRow] = [(row - 1) * MOST_OPTIONS, row * MOST_OPTIONS];
    uses.fill(0);
    for (let index = 0; index < this.tracked.length; index++) {
      const total = this.tracked[index];
      const present =
        total.singleUse(offset, options[ownRow]) + total.pairUse(offset, options[earlierRow], options[ownRow]);
      for (let option = 0; option < optionCounts[row]; option++) {
        const single = total.singleUse(offset, options[ownRow + option]) - present;
        for (let earlier = 0; earlier < optionCounts[row - 1]; earlier++) {
          uses[(earlier * MOST_OPTIONS + option) * TRACKED + index] =
            single + total.pairUse(offset, options[earlierRow + earlier], options[ownRow + option]);
        }
      }
    }
  }

  private extend(place: number, row: number, beam: number): void {
    const { labels, options, prices, uses, grammar } = this;
    const { moved } = labels;
    const [from, to] = [labels.layer, labels.count];
    const count = this.optionCounts[row];
    const cutoff = to - from > beam ? this.cutoff(beam) : Infinity;
    labels.layer = to;
    for (let label = from; label < to && labels.room >= MOST_OPTIONS; label++) {
      if (cutoff < Infinity && this.outlook(label) > cutoff) continue;
      const earlier = labels.options[label];
      const earlierPosition = options[(row - 1) * MOST_OPTIONS + earlier];
      for (let option = 0; option < count; option++) {
        const state = advance(
          grammar,
          place,
          labels.states[label],
          earlierPosition,
          options[row * MOST_OPTIONS + option],
        );
        if (state === REJECT) continue;
        const use = (earlier * MOST_OPTIONS + option) * TRACKED;
        const at = TRACKED * label;
        const cost = labels.costs[label] + prices[row * MOST_OPTIONS + option];
        labels.offer(
          state,
          option,
          moved[at] + uses[use],
          moved[at + 1] + uses[use + 1],
          moved[at + 2] + uses[use + 2],
          cost,
          label,
        );
      }
    }
  }

  /** What a label would cost if the rest of the sequence stayed as it is. */
  private outlook(label: number): number {
    let cost = this.labels.costs[label];
    for (let index = 0; index < TRACKED; index++) {
      const moved = this.labels.moved[TRACKED * label + index];
      cost += this.weights[index] * Math.max(0, this.lows[index] - moved, moved - this.highs[index]);
    }
    return cost;
  }

  /** The outlook that about `beam` labels of the last layer meet, from a sample. */
  private cutoff(beam: number): number {
    const { labels, samples } = this;
    const count = labels.count - labels.layer;
    for (let index = 0; index < SAMPLES; index++)
      samples[index] = this.outlook(labels.layer + this.board.random.below(count));
    return samples.sort()[Math.floor((SAMPLES * beam) / count)];
  }

  private hasJoined(place: number): boolean {
    const { labels } = this;
    for (let label = labels.layer; label < labels.count; label++)
      if (labels.states[label] !== this.guard.states[place]) return false;
    return true;
  }

  private cheapest(): number {
    let best = -1;
    for (let label = this.labels.layer, least = Infinity; label < this.labels.count; label++) {
      const cost = this.outlook(label);
      if (cost < least) [best, least] = [label, cost];
    }
    return best;
  }
}

/** Replans a window around a place that is in trouble, or around any. */
export class Replan implements Move {
  constructor(
    readonly name: string,
    private readonly board: Board,
    private readonly aim: Aim,
    private readonly planner: Planner,
    private readonly length: number,
    private readonly beam: number,
  ) {}

  propose(): boolean {
    const { aim, length } = this;
    const { random } = this.board;
    const { placeOf, variables, sequenceAt, first } = this.planner.sequences;
    const place = random.next() < 0.7 && aim.atTrouble(0.8) ? placeOf[aim.variable] : random.below(variables.length);
    if (place < 0) return false;
    const [begin, end] = [first[sequenceAt[place]], first[sequenceAt[place] + 1]];
    const from = Math.max(begin, Math.min(end - length, place - random.below(length)));
    return this.planner.replan(from, Math.min(end, from + length), this.beam);
  }
}
