// What feeds each cell: the layout's connections, reversed. Searches follow them to find what could mend a rule.
import { Pace, type Steps } from '../../expressions/steps.js';
import { CellDetail, Stride, type Layout } from './layout.js';

/** The low two bits of a source; above them is a slot, a variable or a cell. */
export const enum SourceKind {
  Slot,
  Slope,
  Cell,
  /** A variable that a tracker watches. */
  Watched,
}

export interface Sources {
  /** By cell. */
  readonly first: Int32Array;
  readonly items: Int32Array;
  /** What the source adds; for a tracker, the index of its input. */
  readonly amounts: Float64Array;
  readonly variableOfSlot: Int32Array;
}

type Visitor = (at: number, source: number, amount: number) => void;

function* visitConnections(layout: Layout, sizes: (variable: number) => number, visit: Visitor): Steps {
  const { firstSlot, entries, slopes, watchers, links, details } = layout;
  const pace = new Pace();
  for (let variable = 0; variable < firstSlot.length; variable++) {
    const slotCount = firstSlot[variable] < 0 ? 0 : sizes(variable);
    for (let slot = firstSlot[variable]; slot < firstSlot[variable] + slotCount; slot++) {
      for (let entry = entries.first[2 * slot]; entry < entries.first[2 * slot + 2]; entry++) {
        visit(entries.targets[entry], (slot << 2) | SourceKind.Slot, entries.amounts[entry]);
      }
    }
    for (let slope = slopes.first[2 * variable]; slope < slopes.first[2 * variable + 2]; slope++) {
      visit(slopes.targets[slope], (variable << 2) | SourceKind.Slope, slopes.amounts[slope]);
    }
    for (let watcher = watchers.first[2 * variable]; watcher < watchers.first[2 * variable + 2]; watcher++) {
      const at = Stride.Watcher * watcher;
      visit(watchers.items[at], (variable << 2) | SourceKind.Watched, watchers.items[at + 1]);
    }
    if (pace.due(16 + 8 * slotCount)) yield;
  }
  for (let cell = 0, link = 0; cell < layout.cellCount; cell++) {
    for (; link < details[Stride.Cell * (cell + 1) + CellDetail.FirstLink]; link++) {
      const target = links.targets[link];
      visit(target < 0 ? ~target : target, (cell << 2) | SourceKind.Cell, links.amounts[link]);
    }
    if (pace.due()) yield;
  }
}

export function* findSources(layout: Layout, sizes: (variable: number) => number): Steps<Sources> {
  const first = new Int32Array(layout.cellCount + 2);
  yield* visitConnections(layout, sizes, (at) => first[(at >> 2) + 2]++);
  for (let cell = 0; cell < layout.cellCount; cell++) first[cell + 2] += first[cell + 1];
  const items = new Int32Array(first[layout.cellCount + 1]);
  const amounts = new Float64Array(items.length);
  yield* visitConnections(layout, sizes, (at, source, amount) => {
    const index = first[(at >> 2) + 1]++;
    items[index] = source;
    amounts[index] = amount;
  });
  const variableOfSlot = new Int32Array((layout.entries.first.length - 1) / 2);
  layout.firstSlot.forEach(
    (slot, variable) => slot >= 0 && variableOfSlot.fill(variable, slot, slot + sizes(variable)),
  );
  return { first, items, amounts, variableOfSlot };
}
