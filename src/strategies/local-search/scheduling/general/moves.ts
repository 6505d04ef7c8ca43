// Random changes to an arrangement. Most follow the chain of activities that one of interest has waited for.
import type { Random } from '../../../../engines/random.js';
import { positionOf, valueAt } from '../../../../expressions/domain.js';
import { durationOf, NONE, startOf } from '../structure/sums.js';
import type { Arrangement } from './arrangement.js';
import type { Layout } from './layout.js';
import type { Reorderer } from './reorder.js';

type Move = (trial: Arrangement, focus: number) => void;

const SECOND_MOVE = 0.15;

export class Moves {
  /** Each kind of move stands here as often as it should be drawn. */
  private readonly menu: Move[] = [];
  private readonly waiting: Int32Array;
  private readonly chain: Int32Array;

  constructor(
    private readonly layout: Layout,
    private readonly reorderer: Reorderer,
    private readonly random: Random,
  ) {
    const { activities } = layout.shop;
    const count = activities.length;
    this.waiting = Int32Array.from(activities.keys()).filter((activity) => layout.mayWait[activity] === 1);
    this.chain = new Int32Array(count);
    const choosing = activities.filter(({ choices }) => choices.some(({ open }) => open.length > 1));
    const hasGroups =
      reorderer.groups.some((group) => group !== 0) && layout.shop.forward.some(({ from }) => from !== NONE);
    const add = (move: Move, turns: number): void => {
      for (let turn = 0; turn < turns; turn++) this.menu.push(move.bind(this));
    };
    const turnsFor = (items: number): number => (items === 0 ? 0 : Math.min(60, 4 + (12 * items) / count));
    add(this.overtake, 16);
    add(this.relocate, 6);
    add(this.exchange, 2);
    add(this.sortByStart, layout.hasMaximalGaps ? 0 : 1);
    add(this.shiftGroup, hasGroups ? (layout.hasMaximalGaps ? 100 : 2) : 0);
    add(this.exchangeGroups, hasGroups ? (layout.hasMaximalGaps ? 40 : 1) : 0);
    add(this.rechoose, turnsFor(choosing.length));
    add(this.hold, turnsFor(this.waiting.length));
    add(this.stretch, turnsFor(layout.stretchable.length));
    add(this.reset, turnsFor(layout.free.length));
  }

  /** `focus` is an activity that would do well to start sooner. */
  change(trial: Arrangement, focus: number): void {
    const { menu, random } = this;
    do menu[random.below(menu.length)](trial, focus);
    while (random.next() < SECOND_MOVE);
  }

  /** Gives a free variable, known by its index among them, a near or a random value. */
  resetOne({ settings }: Arrangement, index: number): void {
    const domain = this.layout.shop.problem.domains[this.layout.free[index]];
    const position = positionOf(domain, settings[index]);
    const near = position + this.offset(domain.size);
    const far = (position + 1 + Math.floor(this.random.next() * (domain.size - 1))) % domain.size;
    settings[index] = valueAt(domain, near >= 0 && near < domain.size && this.random.bits() < 0 ? near : far);
  }

  /** Up to `limit` either way, as likely in each order of magnitude. */
  private offset(limit: number): number {
    return Math.floor((limit + 1) ** this.random.next()) * (this.random.bits() < 0 ? -1 : 1);
  }

  private anyOf<Item>(items: ArrayLike<Item>): Item {
    return items[this.random.below(items.length)];
  }

  /** Fills `chain` with the focus and all that it waited for in turn, and returns how many they are. */
  private trace({ blockers }: Arrangement, focus: number): number {
    let length = 0;
    for (let activity = focus; activity !== NONE && length < this.chain.length; activity = blockers[activity])
      this.chain[length++] = activity;
    return length;
  }

  /** An activity on the chain goes before one that it waited for on a resource. */
  private overtake(trial: Arrangement, focus: number): void {
    const { chain, random } = this;
    const { groups } = this.reorderer;
    const length = this.trace(trial, focus);
    const isQueued = (link: number): boolean =>
      link + 1 < length &&
      (groups[chain[link]] !== groups[chain[link + 1]] ||
        !this.layout.predecessors[chain[link]].includes(chain[link + 1]));
    let link = random.below(length);
    for (let tries = 0; tries < 8 && !isQueued(link); tries++) link = random.below(length);
    if (!isQueued(link)) return this.relocate(trial, focus);
    let last = link + 1;
    while (isQueued(last) && random.next() < 0.4) last++;
    const late = trial.order.indexOf(chain[link]);
    const early = trial.order.indexOf(chain[last]);
    if (random.bits() < 0) this.reorderer.carry(trial.order, late, early);
    else this.reorderer.carry(trial.order, early, late);
    if (this.layout.mayWait[chain[link]] === 1 && random.bits() < 0)
      trial.holds[chain[link]] = trial.starts[chain[last]];
  }

  private relocate({ order }: Arrangement, focus: number): void {
    const from = this.random.bits() < 0 ? order.indexOf(focus) : this.random.below(order.length);
    const reach = 1 + this.random.below(8);
    this.reorderer.carry(
      order,
      from,
      Math.max(0, Math.min(order.length - 1, from + reach * this.offset(order.length / reach))),
    );
  }

  /** Two activities trade places, and their holds too. */
  private exchange({ order, holds }: Arrangement): void {
    const one = this.random.below(order.length);
    const other = Math.min(order.length - 1, one + Math.abs(this.offset(order.length)));
    const [early, late] = [order[one], order[other]];
    this.reorderer.carry(order, other, one);
    this.reorderer.carry(order, order.indexOf(early), other);
    if (this.layout.mayWait[early] & this.layout.mayWait[late])
      [holds[early], holds[late]] = [holds[late], holds[early]];
  }

  /** It seldom changes the schedule, but neighbours in the list become neighbours in time. */
  private sortByStart({ order, starts }: Arrangement): void {
    this.reorderer.sort(order, starts);
  }

  private shiftGroup({ order, holds }: Arrangement, focus: number): void {
    const { reorderer, random, layout } = this;
    const group = reorderer.groups[random.bits() < 0 ? focus : this.anyOf(order)];
    const distance =
      random.bits() < 0 ? this.offset(order.length) : random.below(order.length) - random.below(order.length);
    reorderer.shiftGroup(order, group, distance, layout.hasMaximalGaps);
    if (layout.hasMaximalGaps)
      for (const activity of order) if (reorderer.groups[activity] === group) holds[activity] = -Infinity;
  }

  /** Two groups trade places. */
  private exchangeGroups({ order }: Arrangement, focus: number): void {
    const { reorderer, layout } = this;
    const [one, other] = [reorderer.groups[focus], reorderer.groups[this.anyOf(order)]];
    const placeOf = (group: number): number => order.findIndex((activity) => reorderer.groups[activity] === group);
    const [from, to] = [placeOf(one), placeOf(other)];
    reorderer.shiftGroup(order, one, to - from, layout.hasMaximalGaps);
    reorderer.shiftGroup(order, other, from - placeOf(other), layout.hasMaximalGaps);
  }

  private rechoose(trial: Arrangement, focus: number): void {
    const { activities } = this.layout.shop;
    const length = this.trace(trial, focus);
    for (let tries = 0; tries < 16; tries++) {
      const isOnChain = tries < 8 && this.random.next() < 0.6;
      const activity = isOnChain ? this.chain[this.random.below(length)] : this.random.below(activities.length);
      const { choices } = activities[activity];
      if (choices.length === 0) continue;
      const choice = this.random.below(choices.length);
      const member = this.layout.firstMember[activity] + 1 + choice;
      const option = this.anyOf(choices[choice].open);
      if (option === trial.members[member]) continue;
      trial.members[member] = option;
      return;
    }
  }

  private stretch({ durations, starts, ends, holds }: Arrangement): void {
    const { problem, activities } = this.layout.shop;
    const activity = this.anyOf(this.layout.stretchable);
    const node = durationOf(problem, activities[activity].interval);
    const former = ends[activity] - starts[activity];
    const wanted = former + this.offset(problem.upper[node] - problem.lower[node]);
    durations[activity] = Math.max(problem.lower[node], Math.min(problem.upper[node], wanted));
    if (this.random.bits() < 0) holds[activity] += former - durations[activity];
  }

  private reset(trial: Arrangement): void {
    const { settings } = trial;
    const { free, shop } = this.layout;
    const [one, other] = [this.random.below(free.length), this.random.below(free.length)];
    const areAlike = shop.problem.domains[free[one]] === shop.problem.domains[free[other]];
    if (areAlike && settings[one] !== settings[other] && this.random.bits() < 0)
      [settings[one], settings[other]] = [settings[other], settings[one]];
    else this.resetOne(trial, one);
  }

  /** Lets an activity start at once, at a time that the model names, or a little sooner or later than it does. */
  private hold(trial: Arrangement, focus: number): void {
    const { random, layout } = this;
    const { holds, starts, ends, order } = trial;
    const { problem, activities } = layout.shop;
    const activity = layout.mayWait[focus] === 1 ? focus : this.anyOf(this.waiting);
    const duration = ends[activity] - starts[activity];
    const draw = random.next();
    if (draw < 0.15) return void (holds[activity] = -Infinity);
    if (draw < 0.45 && layout.landmarks[activity].length > 0) {
      const { time, isEnd } = this.anyOf(layout.landmarks[activity]);
      holds[activity] = time - (isEnd ? duration : 0);
    } else {
      const { size } = problem.domains[startOf(problem, activities[activity].interval)];
      holds[activity] = starts[activity] + this.offset(draw < 0.85 ? duration + 1 : size);
    }
    const gain = starts[activity] - holds[activity];
    if (random.bits() < 0) {
      // Sooner, it takes along those that it waits for; later, it pushes the others anyway.
      for (let link = gain > 0 ? this.trace(trial, activity) - 1 : 0; link > 0; link--) {
        if (layout.mayWait[this.chain[link]] === 1) holds[this.chain[link]] = starts[this.chain[link]] - gain;
      }
      return;
    }
    const from = order.indexOf(activity);
    let to = from;
    for (let place = from - 1; gain > 0 && place >= 0; place--) if (starts[order[place]] >= holds[activity]) to = place;
    for (let place = from + 1; gain < 0 && place < order.length; place++)
      if (starts[order[place]] < holds[activity]) to = place;
    this.reorderer.carry(order, from, to);
  }
}
