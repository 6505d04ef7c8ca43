// One step of tabu search on a longest path. Moves are scored from heads and tails, without being made.
//
// Within a block of the path, tasks move to and from its ends (Balas and Vazacopoulos 1998; Zhang and others 2007).
// A task with other modes may move to another machine (Mastrolilli and Gambardella 2000).
import type { Random } from '../../../../engines/random.js';
import type { Sequences } from './sequences.js';
import { longer } from './side.js';

const TENURE = 6;
/** The score of a forbidden move, so that one is drawn at random if there is no other. */
const FORBIDDEN = 2 ** 30 - 1;
/** A task passes at most this many others, so that a step stays short in a long block. */
const FARTHEST = 100;
/** With set-ups, moves inside a block can pay too. */
const FARTHEST_INSIDE = 3;
/** So many tasks of the path have their other modes scored at each step. */
const MOST_REASSIGNED = 48;
const MEMORY_BITS = 14;
const SAME_MODE = -1;

export class Tabu {
  /** How many tasks scoring has looked at. The caller may reset it. */
  work = 0;
  /** By a hash of two tasks: the step until which the first may not come before the second again. */
  private readonly forbiddenUntil = new Int32Array(2 ** MEMORY_BITS);
  /** By task: the step until which it keeps its mode. */
  private readonly settledUntil: Int32Array;
  private readonly path: Int32Array;
  /** By place on the path: the task's duration, and its longest paths by way of its links, without that duration. */
  private readonly lengths: Int32Array;
  private readonly before: Int32Array;
  private readonly after: Int32Array;
  private readonly hasModes: boolean;
  private now = 0;
  private record = 0;
  private score = 0;
  private ties = 0;
  /** The best move so far: two places on the path, or a place, a mode and the two new neighbours. */
  private readonly move = { from: 0, to: 0, mode: 0, earlier: 0, later: 0 };

  constructor(
    private readonly sequences: Sequences,
    private readonly random: Random,
  ) {
    this.path = new Int32Array(sequences.none);
    this.lengths = this.path.slice();
    this.before = this.path.slice();
    this.after = this.path.slice();
    this.settledUntil = new Int32Array(sequences.none);
    this.hasModes = sequences.project.tasks.some(({ modes }) => modes.length > 1);
  }

  forget(): void {
    this.now += 1000;
    if (this.now < 2 ** 29) return;
    this.now = 0;
    this.forbiddenUntil.fill(0);
    this.settledUntil.fill(0);
  }

  /** Makes the best move that is allowed or promises to beat `record`. False if there is no move. */
  step(record: number): boolean {
    const { sequences, path, move, random } = this;
    const begin = this.tracePath();
    this.record = record;
    this.score = FORBIDDEN;
    this.ties = 0;
    this.now++;
    const { onMachine } = sequences.tails;
    for (let first = begin, last = begin; first < path.length; first = ++last) {
      while (last + 1 < path.length && onMachine[path[last]] === path[last + 1]) last++;
      if (last > first) this.scoreBlock(first, last);
    }
    if (this.hasModes) {
      const count = path.length - begin;
      const first = random.below(count);
      for (let tried = 0; tried < Math.min(count, MOST_REASSIGNED); tried++)
        this.scoreModes(begin + ((first + tried) % count));
    }
    if (this.ties === 0) return false;

    const { from, to, mode } = move;
    const until = this.now + TENURE + random.below(TENURE + 1);
    if (mode !== SAME_MODE) {
      this.settledUntil[path[from]] = until + random.below(path.length - begin);
      sequences.reassign(path[from], mode, move.earlier, move.later);
      return true;
    }
    for (let place = from + 1; place <= to; place++) this.forbiddenUntil[pairKey(path[from], path[place])] = until;
    for (let place = to; place < from; place++) this.forbiddenUntil[pairKey(path[place], path[from])] = until;
    sequences.shift(path[from], path[to]);
    return true;
  }

  /** Writes a random longest path at the end of `path`, and returns where it begins. */
  private tracePath(): number {
    const { sequences, path, random } = this;
    const { heads, tails, durations, none, length } = sequences;
    const { reach, linked, onMachine, setups } = heads;
    let task = none;
    for (let at = 0, ties = 0; at < tails.outermost.length; at++) {
      const last = tails.outermost[at];
      if (reach[last] + tails.floors[last] === length && (++ties === 1 || random.below(ties) === 0)) task = last;
    }
    let begin = path.length;
    while (task < none) {
      path[--begin] = task;
      const start = reach[task] - durations[task];
      const byMachine = onMachine[task] !== none && reach[onMachine[task]] + setups[task] === start;
      if (byMachine && (reach[linked[task]] < start || random.bits() < 0)) task = onMachine[task];
      else task = linked[task] < none ? linked[task] : this.tightLink(task, start);
    }
    return begin;
  }

  private tightLink(task: number, start: number): number {
    const { heads, none } = this.sequences;
    const links = heads.links[task];
    let chosen = none;
    for (let at = 0, ties = 0; at < links.length; at++) {
      if (heads.reach[links[at].task] + links[at].gap === start && this.random.below(++ties) === 0)
        chosen = links[at].task;
    }
    return chosen;
  }

  private scoreBlock(first: number, last: number): void {
    const { heads, tails, durations, hasSetups } = this.sequences;
    const { path, lengths, before, after } = this;
    for (let place = first; place <= last; place++) {
      lengths[place] = durations[path[place]];
      before[place] = heads.reach[heads.linked[path[place]]];
      after[place] = tails.reach[tails.linked[path[place]]];
    }
    // Another task at the front gains nothing if the block starts at time 0, and likewise at the back.
    const hasFront = hasSetups || heads.reach[path[first]] > durations[path[first]];
    const hasBack = hasSetups || tails.reach[path[last]] > durations[path[last]];
    for (let place = first + 1; hasFront && place <= Math.min(last, first + FARTHEST); place++) {
      this.scoreShift(place, first);
      if (place > first + 1) this.scoreShift(first, place);
    }
    for (let place = Math.max(first + +hasFront, last - FARTHEST); hasBack && place < last; place++) {
      this.scoreShift(place, last);
      if (place < last - 1) this.scoreShift(last, place);
    }
    for (let place = first + 1; hasSetups && place < last; place++) {
      for (let other = place + 1; other < last && other <= place + FARTHEST_INSIDE; other++) {
        this.scoreShift(place, other);
        if (other > place + 1) this.scoreShift(other, place);
      }
    }
  }

  private scoreShift(from: number, to: number): void {
    const score = this.sequences.hasSetups ? this.lengthWithSetups(from, to) : this.lengthAfter(from, to);
    if (score <= this.score) this.weighShift(from, to, score);
  }

  /** The longest path through the reordered stretch. The tasks that are passed are walked from the target back. */
  private lengthAfter(from: number, to: number): number {
    const { heads, tails } = this.sequences;
    const { path, lengths } = this;
    const isLater = from < to;
    const step = isLater ? -1 : 1;
    // Moving earlier is scored forwards in time, and moving later as its mirror image.
    const near = isLater ? tails : heads;
    const far = isLater ? heads : tails;
    const entries = isLater ? this.after : this.before;
    const exits = isLater ? this.before : this.after;
    let time = (longer(near.reach[near.onMachine[path[to]]], entries[from]) + lengths[from]) | 0;
    let longest = (time + exits[from]) | 0;
    this.work += 2;
    if (longest > this.score) return longest;
    for (let place = to; place !== from; place += step) {
      time = (longer(time, entries[place]) + lengths[place]) | 0;
      longest = longer(longest, time + exits[place]);
    }
    this.work += (from - to) * step;
    return longer(longest, time + far.reach[far.onMachine[path[from]]]);
  }

  private lengthWithSetups(from: number, to: number): number {
    const { sequences, path, lengths, before, after } = this;
    const { heads, tails } = sequences;
    const high = Math.max(from, to);
    let previous = heads.onMachine[path[Math.min(from, to)]];
    let time = heads.reach[previous];
    let longest = 0;
    for (let place = Math.min(from, to); place <= high && longest <= this.score; place++, this.work += 3) {
      const source = place === to ? from : place + (from < to ? 1 : -1);
      time = longer(time + sequences.setup(previous, path[source]), before[source]) + lengths[source];
      longest = longer(longest, time + after[source]);
      previous = path[source];
    }
    const next = tails.onMachine[path[high]];
    return longer(longest, time + sequences.setup(previous, next) + tails.reach[next]);
  }

  private weighShift(from: number, to: number, length: number): void {
    const { sequences, path, forbiddenUntil, now } = this;
    const { heads, tails } = sequences;
    const moved = path[from];
    const isLater = from < to;
    const step = isLater ? 1 : -1;
    let isForbidden = false;
    for (let place = from + step; length >= this.record && !isForbidden && place !== to + step; place += step) {
      isForbidden = forbiddenUntil[isLater ? pairKey(path[place], moved) : pairKey(moved, path[place])] > now;
    }
    if (isForbidden && this.score < FORBIDDEN) return;
    if (sequences.mayDependOn(isLater ? tails : heads, isLater ? heads : tails, moved, path[to])) return;
    if (!this.prefers(isForbidden ? FORBIDDEN : length)) return;
    this.move.from = from;
    this.move.to = to;
    this.move.mode = SAME_MODE;
  }

  private scoreModes(from: number): void {
    const { sequences, move } = this;
    const { heads, tails, none, slots, hasSetups } = sequences;
    const task = this.path[from];
    const { modes } = sequences.project.tasks[task];
    for (let mode = 0; mode < modes.length; mode++) {
      if (mode === sequences.modes[task]) continue;
      const { duration, uses } = modes[mode];
      const [use] = uses;
      const head = Math.max(
        heads.floorsByMode[task][mode],
        heads.links[task].length > 0 ? heads.reach[heads.linked[task]] : 0,
      );
      const tail = Math.max(
        tails.floorsByMode[task][mode],
        tails.links[task].length > 0 ? tails.reach[tails.linked[task]] : 0,
      );
      let later = use === undefined ? none : sequences.firstOn[use.resource];
      for (let earlier = none; head + duration + tail <= this.score; earlier = later, later = tails.onMachine[later]) {
        this.work += 4;
        if (later === task) later = tails.onMachine[task];
        // A place further on is no worse while the next task ends before this one could start.
        if (later !== none && !hasSetups && heads.reach[later] <= head) continue;
        if (earlier !== none && sequences.mayDependOn(tails, heads, task, earlier)) break;
        if (later !== none && sequences.mayDependOn(heads, tails, task, later)) continue;
        const before = hasSetups && earlier !== none ? sequences.setupOn(use.resource, slots[earlier], use.slot) : 0;
        const after = hasSetups && later !== none ? sequences.setupOn(use.resource, use.slot, slots[later]) : 0;
        const score =
          Math.max(head, heads.reach[earlier] + before) + duration + Math.max(tail, tails.reach[later] + after);
        if (this.prefers(this.settledUntil[task] > this.now ? FORBIDDEN : score)) {
          move.from = from;
          move.mode = mode;
          move.earlier = earlier;
          move.later = later;
        }
        if (later === none || (!hasSetups && tails.reach[later] <= tail)) break;
      }
    }
  }

  /** Whether a move with this score takes the lead. Ties are drawn evenly. */
  private prefers(score: number): boolean {
    if (score > this.score) return false;
    if (score < this.score) this.ties = 0;
    this.score = score;
    return ++this.ties === 1 || this.random.below(this.ties) === 0;
  }
}

function pairKey(earlier: number, later: number): number {
  return Math.imul((earlier << 16) ^ later, 0x9e3779b1) >>> (32 - MEMORY_BITS);
}
