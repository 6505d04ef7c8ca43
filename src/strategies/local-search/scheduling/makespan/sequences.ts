// A sequence of tasks on each machine, with the longest paths before and after each task kept up to date.
// A machine is a resource that takes one task at a time, and each task is on one at most.
import { NONE } from '../structure/sums.js';
import type { Frame } from './frame.js';
import type { Project } from './project.js';
import { longer, Side } from './side.js';

export class Sequences {
  /** The number of tasks, which as a task means none. */
  readonly none: number;
  readonly heads: Side;
  readonly tails: Side;
  /** By task, in its present mode. */
  readonly modes: Int32Array;
  readonly durations: Int32Array;
  readonly machines: Int32Array;
  readonly slots: Int32Array;
  /** By machine. */
  readonly firstOn: Int32Array;
  readonly hasSetups: boolean;
  /** The tasks in an order that follows every link and sequence. */
  readonly order: Int32Array;
  length = 0;
  private readonly places: Int32Array;
  private readonly carried: Int32Array;
  private readonly isCarried: Uint8Array;

  constructor(
    readonly project: Project,
    frame: Frame,
  ) {
    const { tasks, shop } = project;
    const column = (): Int32Array => new Int32Array(tasks.length + 1);
    this.none = tasks.length;
    this.modes = column();
    this.durations = column();
    this.machines = column();
    this.slots = column();
    this.order = column();
    this.places = column();
    this.carried = column();
    this.isCarried = new Uint8Array(2 * tasks.length + 1);
    this.firstOn = new Int32Array(shop.resources.length);
    this.hasSetups = shop.resources.some(({ setups }) => setups.length > 0);
    this.heads = new Side(tasks, 'predecessors', frame.heads, this.durations, this.hasSetups);
    this.tails = new Side(tasks, 'successors', frame.tails, this.durations, this.hasSetups);
  }

  /** The order must follow the precedences. */
  load(order: Int32Array, modes: Int32Array): void {
    const { none, machines } = this;
    const lastOn = this.firstOn.fill(none).slice();
    order.forEach((task, place) => {
      this.order[(this.places[task] = place)] = task;
      this.setMode(task, modes[task]);
      this.insert(task, lastOn[machines[task]] ?? none, none);
      if (machines[task] !== NONE) lastOn[machines[task]] = task;
    });
    this.update(0, none - 1);
  }

  /** The gap between two slots of a machine. */
  setupOn(machine: number, earlier: number, later: number): number {
    const { setups, intervals } = this.project.shop.resources[machine];
    return setups.length === 0 ? 0 : setups[earlier * intervals.length + later];
  }

  /** The gap between two tasks of one machine, of which either may be none. */
  setup(earlier: number, later: number): number {
    if (!this.hasSetups || earlier === this.none || later === this.none) return 0;
    return this.setupOn(this.machines[earlier], this.slots[earlier], this.slots[later]);
  }

  /** False proves that no path joins `other` to one of the task's links towards `side`. */
  mayDependOn(side: Side, opposite: Side, task: number, other: number): boolean {
    const linked = side.linked[task];
    if (linked < this.none) return this.mayLead(side, opposite, other, linked);
    const links = side.links[task];
    for (let at = 0; at < links.length; at++) if (this.mayLead(side, opposite, other, links[at].task)) return true;
    return false;
  }

  /** Moves a task just past another of its machine. That must close no cycle. */
  shift(task: number, past: number): void {
    const { heads, tails, places } = this;
    const [from, to] = [places[task], places[past]];
    this.join(this.machines[task], heads.onMachine[task], tails.onMachine[task]);
    if (from < to) this.insert(task, past, tails.onMachine[past]);
    else this.insert(task, heads.onMachine[past], past);
    this.carry(task, to);
    this.update(Math.min(from, to), Math.max(from, to));
  }

  /** Gives a task another mode, between two neighbours on that mode's machine. That must close no cycle. */
  reassign(task: number, mode: number, earlier: number, later: number): void {
    const { heads, tails, places, none } = this;
    const around = [heads.onMachine[task], tails.onMachine[task]];
    this.join(this.machines[task], around[0], around[1]);
    this.setMode(task, mode);
    this.insert(task, earlier, later);
    if (earlier !== none && places[earlier] > places[task]) this.carry(task, places[earlier]);
    else if (later !== none && places[later] < places[task]) this.carry(task, places[later]);
    const changed = [task, earlier, later, ...around].filter((other) => other !== none).map((other) => places[other]);
    this.update(Math.min(...changed), Math.max(...changed));
  }

  private mayLead(side: Side, opposite: Side, outer: number, inner: number): boolean {
    const { durations } = this;
    return (
      outer === inner ||
      (side.reach[outer] <= side.reach[inner] - durations[inner] &&
        opposite.reach[inner] <= opposite.reach[outer] - durations[outer])
    );
  }

  private setMode(task: number, mode: number): void {
    const { duration, uses } = this.project.tasks[task].modes[mode];
    this.modes[task] = mode;
    this.durations[task] = duration;
    this.machines[task] = uses[0]?.resource ?? NONE;
    this.slots[task] = uses[0]?.slot ?? NONE;
    this.heads.setMode(task, mode);
    this.tails.setMode(task, mode);
  }

  private insert(task: number, earlier: number, later: number): void {
    this.join(this.machines[task], earlier, task);
    this.join(this.machines[task], task, later);
  }

  private join(machine: number, earlier: number, later: number): void {
    const { heads, tails } = this;
    tails.onMachine[earlier] = later;
    heads.onMachine[later] = earlier;
    tails.setups[earlier] = heads.setups[later] = this.setup(earlier, later);
    if (earlier === this.none && machine !== NONE) this.firstOn[machine] = later;
  }

  /** Mends the order by taking the task past the place `to`, together with all on the way that depends on it. */
  private carry(task: number, to: number): void {
    const { order, places, carried, isCarried, none } = this;
    const step = places[task] < to ? 1 : -1;
    const { linked, onMachine, links } = step > 0 ? this.heads : this.tails;
    let free = places[task];
    let count = 0;
    isCarried[(carried[count++] = task)] = 1;
    for (let place = free + step; place !== to + step; place += step) {
      const other = order[place];
      let depends = isCarried[linked[other]] | isCarried[onMachine[other]];
      if (linked[other] > none)
        for (let at = 0; at < links[other].length; at++) depends |= isCarried[links[other][at].task];
      if (depends !== 0) isCarried[(carried[count++] = other)] = 1;
      else {
        order[(places[other] = free)] = other;
        free += step;
      }
    }
    for (let index = 0; index < count; index++, free += step) {
      order[(places[carried[index]] = free)] = carried[index];
      isCarried[carried[index]] = 0;
    }
  }

  /** Only heads from the first changed place on, and tails up to the last, can differ. */
  private update(first: number, last: number): void {
    const { heads, tails, order } = this;
    heads.update(order, first, this.none, 1);
    tails.update(order, last, -1, -1);
    const { outermost, floors } = tails;
    let length = 0;
    for (let at = 0; at < outermost.length; at++)
      length = longer(length, heads.reach[outermost[at]] + floors[outermost[at]]);
    this.length = length;
  }
}
