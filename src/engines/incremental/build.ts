// Lays a problem out for incremental evaluation: cells in stages and ranks, and their connections grouped by source.
import { Pace, type Steps } from '../../expressions/steps.js';
import { gather, groupByKey, inChunks, type Adjacency } from '../../problem/adjacency.js';
import type { Problem } from '../../problem/problem.js';
import { countUses } from '../../problem/scopes.js';
import { kindsOf, type Kinds } from '../kind.js';
import { chooseGoals, type Goals } from './goals.js';
import {
  CellDetail,
  CellNumber,
  CellState,
  Response,
  ShapeField,
  Stage,
  Stride,
  type Feeds,
  type Layout,
} from './layout.js';
import { Network } from './network.js';
import type { Connections, Wiring } from './wiring.js';

/** `isOmitted` marks, by constraint, those that the caller keeps true itself. */
export function* buildLayout(problem: Problem, kinds: Kinds, isOmitted?: Uint8Array): Steps<Layout> {
  const network = new Network(problem, kindsOf(problem, kinds), yield* countUses(problem));
  const goals = yield* chooseGoals(network, isOmitted);
  yield* network.complete();
  const { wiring } = network;
  const { cellCount } = wiring;
  const outgoing = yield* groupByKey(wiring.links.sources.view(), cellCount);
  const { stages, ranks, firstSoftRank, rankCount, areStagesApart } = yield* rankCells(wiring, outgoing, goals);
  const units = yield* measureUnits(wiring);

  const numbers = new Float64Array(Stride.Cell * cellCount);
  const details = new Int32Array(Stride.Cell * (cellCount + 1));
  const constraintOf = new Int32Array(cellCount);
  const levelOf = new Int32Array(cellCount);
  yield* inChunks(cellCount, (from, to) => {
    for (let cell = from, at = Stride.Cell * from; cell < to; cell++, at += Stride.Cell) {
      details[at + CellDetail.State] = CellState.Clean;
      details[at + CellDetail.Rank] = ranks[cell];
      details[at + CellDetail.Response] = wiring.cellResponses.items[cell];
      details[at + Stride.Cell + CellDetail.FirstLink] = outgoing.first[cell + 1];
      constraintOf[cell] = goals.hard.get(cell) ?? -1;
      levelOf[cell] = goals.priced.get(cell)?.level ?? 0;
      numbers[at + CellNumber.Price] = goals.priced.get(cell)?.price ?? 0;
      numbers[at + CellNumber.Weight] = constraintOf[cell] >= 0 ? 1 / units[cell] : numbers[at + CellNumber.Price];
    }
  });

  const entries = yield* groupByStage(wiring.entries, wiring.slotCount, stages);
  const slopes = yield* groupByStage(wiring.slopes, problem.variableCount, stages);
  return {
    cellCount,
    numbers,
    details,
    responses: wiring.responses.view(),
    constants: wiring.constants.view(),
    order: (yield* groupByKey(ranks, rankCount)).items,
    firstSoftRank,
    rankCount,
    areStagesApart,
    firstSlot: wiring.firstSlot,
    entries: yield* arrange(wiring.entries, entries),
    slopes: {
      ...(yield* arrange(wiring.slopes, slopes)),
      perPosition: yield* gather(wiring.perPosition.view(), slopes.items, new Float64Array(slopes.items.length)),
    },
    watchers: yield* arrangeWatchers(wiring, stages),
    links: yield* arrange(wiring.links, outgoing),
    trackers: wiring.trackers,
    trackerInputs: wiring.trackerInputs,
    hardCells: Int32Array.from(goals.hard.keys()),
    constraintOf,
    units,
    costCells: Int32Array.from(goals.priced.keys()),
    levelOf,
    costOffsets: goals.offsets,
  };
}

const cellOf = (target: number): number => (target < 0 ? ~target : target);

/** A cell's rank is its depth, counted on from the deepest hard cell if no hard cell rests on it. */
function* rankCells(
  wiring: Wiring,
  { first, items }: Adjacency,
  goals: Goals,
): Steps<{ stages: Uint8Array; ranks: Int32Array; firstSoftRank: number; rankCount: number; areStagesApart: boolean }> {
  const { cellCount } = wiring;
  const targets = wiring.links.targets.view();
  const waiting = new Int32Array(cellCount);
  for (let link = 0; link < targets.length; link++) waiting[cellOf(targets[link])]++;
  const order = new Int32Array(cellCount);
  const ranks = new Int32Array(cellCount);
  const pace = new Pace();
  let ordered = 0;
  for (let cell = 0; cell < cellCount; cell++) if (waiting[cell] === 0) order[ordered++] = cell;
  for (const cell of order) {
    for (let link = first[cell]; link < first[cell + 1]; link++) {
      const target = cellOf(targets[items[link]]);
      ranks[target] = Math.max(ranks[target], ranks[cell] + 1);
      if (--waiting[target] === 0) order[ordered++] = target;
    }
    if (pace.due(first[cell + 1] - first[cell])) yield;
  }
  const stages = new Uint8Array(cellCount).fill(Stage.Soft);
  let firstSoftRank = 0;
  let areStagesApart = true;
  for (const cell of order.reverse()) {
    let isHard = goals.hard.has(cell);
    let isSoft = goals.priced.has(cell);
    for (let link = first[cell]; link < first[cell + 1]; link++) {
      if (stages[cellOf(targets[items[link]])] === Stage.Hard) isHard = true;
      else isSoft = true;
    }
    if (isHard && isSoft) areStagesApart = false;
    if (isHard) [stages[cell], firstSoftRank] = [Stage.Hard, Math.max(firstSoftRank, ranks[cell] + 1)];
    if (pace.due(first[cell + 1] - first[cell])) yield;
  }
  let rankCount = firstSoftRank;
  for (let cell = 0; cell < cellCount; cell++) {
    if (stages[cell] === Stage.Soft) rankCount = Math.max(rankCount, (ranks[cell] += firstSoftRank) + 1);
  }
  return { stages, ranks, firstSoftRank, rankCount, areStagesApart };
}

/** For an output that follows its sum, the mean size of what is added to that; else 1. */
function* measureUnits({ cellCount, entries, slopes, links, cellResponses, responses }: Wiring): Steps<Float64Array> {
  const totals = new Float64Array(cellCount);
  const counts = new Int32Array(cellCount);
  for (const { targets, amounts } of [entries, slopes, links]) {
    yield* inChunks(targets.length, (from, to) => {
      for (let index = from; index < to; index++) {
        if (targets.items[index] < 0) continue;
        totals[targets.items[index]] += Math.abs(amounts.items[index]);
        counts[targets.items[index]]++;
      }
    });
  }
  return totals.map((total, cell) => {
    const response = cellResponses.items[cell];
    const at = response >> 2;
    const follows =
      (response & 3) === Response.Shape &&
      (responses.items[at + ShapeField.Below] !== 0 || responses.items[at + ShapeField.Above] !== 0);
    return follows && total > 0 ? total / counts[cell] : 1;
  });
}

function* groupByStage({ sources, targets }: Connections, sourceCount: number, stages: Uint8Array): Steps<Adjacency> {
  const keys = sources.view();
  yield* inChunks(keys.length, (from, to) => {
    for (let index = from; index < to; index++) keys[index] = 2 * keys[index] + stages[targets.items[index]];
  });
  return yield* groupByKey(keys, 2 * sourceCount);
}

function* arrange(connections: Connections, { first, items }: Adjacency): Steps<Feeds> {
  const targets = new Int32Array(items.length);
  yield* inChunks(items.length, (from, to) => {
    for (let index = from; index < to; index++) {
      const target = connections.targets.items[items[index]];
      targets[index] = target < 0 ? ~(Stride.Cell * ~target) : Stride.Cell * target;
    }
  });
  return { first, targets, amounts: yield* gather(connections.amounts.view(), items, new Float64Array(items.length)) };
}

function* arrangeWatchers({ problem, watchers, watcherTables }: Wiring, stages: Uint8Array): Steps<Layout['watchers']> {
  const { first, items: order } = yield* groupByStage(watchers, problem.variableCount, stages);
  const items = new Int32Array(Stride.Watcher * order.length);
  yield* inChunks(order.length, (from, to) => {
    for (let index = from, at = Stride.Watcher * from; index < to; index++, at += Stride.Watcher) {
      items[at] = Stride.Cell * watchers.targets.items[order[index]];
      items[at + 1] = watchers.amounts.items[order[index]];
      items[at + 2] = watcherTables.items[order[index]];
    }
  });
  return { first, items };
}
