// Prices a row that users' functions bear on, by a short annealing over that row alone. The functions are asked last,
// and only about plans that are cheap enough.
import { REJECT } from '../../../constraints/automaton/transitions.js';
import { exponential } from '../../../engines/random.js';
import { CALL_WORK, Pace, type Steps } from '../../../expressions/steps.js';
import { mix } from '../../../problem/hash-index.js';
import type { Board } from '../moves/move.js';
import { advance, type Grammar } from '../sequences/grammar.js';
import { OUTSIDE, STRETCH } from '../sequences/hunches.js';
import { Suspicions } from '../sequences/suspicions.js';
import type { Blend, Plan } from './blend.js';
import type { Ledger } from './ledger.js';
import type { RowFunctions } from './row-functions.js';
import { RowMoves } from './row-moves.js';

const MOVES_PER_PLACE = 25;
/** Half of the walks start from the cheapest of so many remembered plans, and the others from one in the blend. */
const RECALLED = 30;
/** Some walks start hotter, in case the plans that the functions accept lie far apart. */
const HOT_WALKS = { oneIn: 6, factor: 12 };
const WORK = { move: 30, call: 400 };
/** Counts are kept by a label's low bits. */
const COUNTED_LABELS = 32;

export class Rambler {
  /** Numbers read since the caller last reset it. */
  work = 0;
  private readonly moves: RowMoves;
  private readonly suspicions: Suspicions;
  /** By offset in the row, for the labels that were last read. */
  private readonly positions: Int32Array;
  private readonly choices: Int32Array;
  private readonly counts = new Int32Array(COUNTED_LABELS);
  /** By row: the least that its totals and functions have cost. */
  private readonly floors: Float64Array;
  private readonly pace = new Pace();

  constructor(
    private readonly board: Board,
    private readonly ledger: Ledger,
    private readonly grammar: Grammar,
    readonly functions: RowFunctions,
  ) {
    const { rows, totals } = ledger;
    const longest = totals.reduce((most, _, row) => Math.max(most, this.lengthOf(row)), 0);
    this.moves = new RowMoves(rows, board.menu, board.random, longest);
    this.suspicions = new Suspicions(board.random);
    this.positions = new Int32Array(longest);
    this.choices = new Int32Array(longest);
    this.floors = new Float64Array(rows.count).fill(Infinity);
  }

  /** The choices that the board's assignment makes in the row. */
  present(row: number): Int32Array {
    const { first, variables } = this.ledger.rows;
    const labels = variables.slice(first[row], first[row + 1]).map((variable) => this.board.labelOf(variable));
    this.moves.remember(row, labels);
    return this.choicesOf(row, labels);
  }

  /** What the row's functions make of a plan. */
  ownCostOf(row: number, choices: Int32Array): number {
    this.labelsOf(row, choices);
    this.work += WORK.call;
    return this.functions.costOf(row, this.positions);
  }

  /** Gives the cheapest plan that it meets. `costs` are by choice, counting from the row's first. */
  *ramble(row: number, blend: Blend, costs: Float64Array, heat: number): Steps<Int32Array> {
    const { moves, functions } = this;
    const { labels, trial } = moves;
    const { random } = this.board;
    const length = this.lengthOf(row);
    const best = this.chooseStart(row, blend.plans[row], costs).slice();
    labels.set(best);
    trial.set(best);
    let price = this.read(row, labels, 0, length, costs);
    let extra = blend.costOfTotals(row, this.choices, length) + functions.costOf(row, this.positions);
    let least = price + extra;
    const count = MOVES_PER_PLACE * length;
    const hottest = heat * (random.below(HOT_WALKS.oneIn) === 0 ? HOT_WALKS.factor : 1);
    for (let left = count; left > 0; left--) {
      this.work += WORK.move;
      if (this.pace.due(WORK.move)) yield;
      if (!moves.propose(row)) continue;
      // A choice may depend on the place before, so the place after the change counts too.
      const to = Math.min(length, moves.high + 1);
      const rise = -this.read(row, labels, moves.low, to, costs) + this.read(row, trial, moves.low, to, costs);
      const room = ((hottest * left) / count) * exponential(random.bits(), random) + extra - rise;
      const { calls } = functions;
      const tried =
        room >= (this.floors[row] = Math.min(this.floors[row], extra)) && rise < Infinity
          ? this.judge(row, blend, costs, room)
          : Infinity;
      if (tried <= room && tried < Infinity) {
        moves.keep();
        price += rise;
        extra = tried;
        if (price + extra < least) best.set(labels.subarray(0, length));
        least = Math.min(least, price + extra);
      } else moves.undo();
      this.work += WORK.call * (functions.calls - calls);
      if (this.pace.due(CALL_WORK * (functions.calls - calls))) yield;
    }
    if (least < Infinity) moves.remember(row, best);
    return this.choicesOf(row, best);
  }

  private lengthOf(row: number): number {
    return this.ledger.rows.first[row + 1] - this.ledger.rows.first[row];
  }

  private chooseStart(row: number, plans: readonly Plan[], costs: Float64Array): Int32Array {
    const { random } = this.board;
    const known = this.moves.remembered[row];
    let start = this.labelsOf(row, plans[random.below(plans.length)].choices);
    for (let left = random.bits() < 0 ? RECALLED : 0, least = Infinity; left > 0; left--) {
      const labels = known[random.below(known.length)];
      const price = this.read(row, labels, 0, labels.length, costs);
      if (price < least) [start, least] = [labels, price];
    }
    return start;
  }

  /** It leaves their positions in `positions`. */
  private labelsOf(row: number, choices: Int32Array): Int32Array {
    const { rows, firstChoice } = this.ledger;
    return choices.map((choice, offset) => {
      const place = rows.first[row] + offset;
      this.positions[offset] = (choice - firstChoice[place]) % this.board.problem.domains[rows.variables[place]].size;
      return this.board.menu.labelAt(rows.variables[place], this.positions[offset]);
    });
  }

  private choicesOf(row: number, labels: Int32Array): Int32Array {
    this.read(row, labels, 0, labels.length, this.ledger.costs);
    return this.choices.slice(0, labels.length);
  }

  /** Fills a stretch of `positions` and `choices`, and adds up their costs. That is infinite if a place lacks its label. */
  private read(row: number, labels: Int32Array, from: number, to: number, costs: Float64Array): number {
    const { menu, problem } = this.board;
    const { rows, firstChoice, contexts } = this.ledger;
    const first = rows.first[row];
    let price = 0;
    for (let offset = from; offset < to; offset++) {
      const place = first + offset;
      const position = (this.positions[offset] = menu.positionOf(rows.variables[place], labels[offset]));
      if (position < 0) return Infinity;
      let choice = firstChoice[place] + position;
      const context = contexts.size > 0 ? contexts.get(place) : undefined;
      if (context !== undefined)
        choice +=
          context[menu.positionOf(rows.variables[place - 1], labels[offset - 1])] *
          problem.domains[rows.variables[place]].size;
      price += costs[(this.choices[offset] = choice) - firstChoice[first]];
    }
    return price;
  }

  /** What the totals and the functions cost on trial, or anything above `room`. */
  private judge(row: number, blend: Blend, costs: Float64Array, room: number): number {
    const { positions, grammar, suspicions } = this;
    const [first, length] = [this.ledger.rows.first[row], this.lengthOf(row)];
    if (this.doubts(row)) return Infinity;
    this.read(row, this.moves.trial, 0, length, costs);
    for (let offset = 0, state = grammar.firstStates[first]; offset < length; offset++) {
      state = advance(grammar, first + offset, state, offset > 0 ? positions[offset - 1] : 0, positions[offset]);
      if (state === REJECT) return Infinity;
    }
    const totals = blend.costOfTotals(row, this.choices, length);
    if (totals > Math.max(0, room)) return Infinity;
    const { calls } = this.functions;
    const own = this.functions.costOf(row, positions);
    if (this.functions.calls > calls) suspicions.learn(own < Infinity);
    return totals + own;
  }

  /** By the short stretches that the move changes, and by how often each label occurs. */
  private doubts(row: number): boolean {
    const { suspicions, counts } = this;
    const { labels, trial, low, high } = this.moves;
    const length = this.lengthOf(row);
    suspicions.beginCandidate();
    for (let last = low, reach = low; last < high + STRETCH - 1; last++) {
      if (last < high && trial[last] !== labels[last]) reach = last + STRETCH;
      if (last >= reach) continue;
      let hash = mix(1, row);
      for (let at = last - STRETCH + 1; at <= last; at++)
        hash = mix(hash, at >= 0 && at < length ? trial[at] : OUTSIDE);
      if (suspicions.suspects(hash)) return true;
    }
    let isDoubted = false;
    for (let at = 0; at < length; at++) counts[trial[at] & (COUNTED_LABELS - 1)]++;
    for (let label = 0; label < COUNTED_LABELS; counts[label++] = 0)
      isDoubted ||= counts[label] > 0 && suspicions.suspects(mix(mix(mix(-1, row), label), counts[label]));
    return isDoubted;
  }
}
