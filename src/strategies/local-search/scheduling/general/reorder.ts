// Changes to a list of activities that keep each one after its predecessors.
import { Pace, type Steps } from '../../../../expressions/steps.js';
import type { Layout } from './layout.js';

export class Reorderer {
  /** By activity: one activity of those that precedences join it to, the same for all of them. */
  readonly groups: Int32Array;
  private readonly isCarried: Uint8Array;
  private readonly carried: Int32Array;
  private readonly keys: Float64Array;

  static *create(layout: Layout): Steps<Reorderer> {
    const reorderer = new Reorderer(layout);
    const { groups } = reorderer;
    const pace = new Pace();
    for (let root = 0; root < groups.length; root++) {
      for (const pending = [root]; pending.length > 0;) {
        const activity = pending.pop() as number;
        if (pace.due(8)) yield;
        if (groups[activity] >= 0) continue;
        groups[activity] = root;
        for (const links of [layout.predecessors, layout.successors])
          for (const other of links[activity]) pending.push(other);
      }
    }
    return reorderer;
  }

  private constructor(private readonly layout: Layout) {
    const count = layout.shop.activities.length;
    this.groups = new Int32Array(count).fill(-1);
    this.isCarried = new Uint8Array(count);
    this.carried = new Int32Array(count);
    this.keys = new Float64Array(count);
  }

  /** Takes the activity at `from` past the place `to`, with all on the way that must stay on its far side. */
  carry(order: Int32Array, from: number, to: number): void {
    const { isCarried, carried } = this;
    const step = from < to ? 1 : -1;
    const links = from < to ? this.layout.predecessors : this.layout.successors;
    let count = 0;
    let free = from;
    for (let place = from; place !== to + step; place += step) {
      const activity = order[place];
      let follows = place === from;
      for (let at = 0; !follows && at < links[activity].length; at++) follows = isCarried[links[activity][at]] === 1;
      if (follows) isCarried[(carried[count++] = activity)] = 1;
      else {
        order[free] = activity;
        free += step;
      }
    }
    for (let index = 0; index < count; index++, free += step) isCarried[(order[free] = carried[index])] = 0;
  }

  /** Moves each activity of a group by about `distance` places. With `isGathered` they stand together, between two others. */
  shiftGroup(order: Int32Array, group: number, distance: number, isGathered: boolean): void {
    const { groups, carried, keys } = this;
    let count = 0;
    let others = 0;
    for (let place = 0; place < order.length; place++) {
      if (groups[order[place]] !== group) order[others++] = order[place];
      else {
        keys[count] = others + distance;
        carried[count++] = order[place];
      }
    }
    if (isGathered) {
      let gap = keys[0];
      while (gap > 0 && gap < others && groups[order[gap - 1]] === groups[order[gap]]) gap += distance < 0 ? -1 : 1;
      keys.fill(gap, 0, count);
    }
    for (let place = order.length - 1; count > 0; place--) {
      order[place] = others === 0 || keys[count - 1] >= others ? carried[--count] : order[--others];
    }
  }

  /** Sorts by key, where an activity takes its predecessors' key if that is greater. Ties keep their order. */
  sort(order: Int32Array, given: ArrayLike<number>): void {
    const { keys, carried: places } = this;
    order.forEach((activity, place) => {
      places[activity] = place;
      keys[activity] = given[activity];
      for (const earlier of this.layout.predecessors[activity])
        keys[activity] = Math.max(keys[activity], keys[earlier]);
    });
    order.sort((first, second) => keys[first] - keys[second] || places[first] - places[second]);
  }
}
