// A cost function as a sum over its arguments, or over how often each label occurs.
import { addDistance } from '../../../compile/comparisons.js';
import type { Random } from '../../../engines/random.js';
import type { Steps } from '../../../expressions/steps.js';
import type { ProblemBuilder } from '../../../problem/builder.js';
import type { Part } from '../restating/draft.js';
import type { Portrait, Sitter, Word } from './sitter.js';
import { addSum } from './sums.js';

const PROBES = { least: 16, perLabel: 4 };
const LARGEST_RESULT = 2 ** 32;

class CostPortrait implements Portrait {
  constructor(
    private readonly sitter: Sitter,
    private readonly constant: number,
    /** By cell and symbol: what it adds. */
    private readonly tables: readonly (readonly number[])[],
    /** By label, and by how many cells that are not fixed have it: what they add. */
    private readonly curves: ReadonlyMap<number, readonly number[]>,
  ) {}

  get isModest(): boolean {
    return [this.constant, ...this.tables, ...this.curves.values()]
      .flat()
      .every((number) => Math.abs(number) <= LARGEST_RESULT);
  }

  valueOf(word: Word): number {
    let value = this.tables.reduce((sum, table, at) => sum + table[word[at]], this.constant);
    for (const [label, curve] of this.curves)
      value +=
        curve[this.sitter.cells.filter(({ labels }, at) => labels.length > 1 && labels[word[at]] === label).length];
    return value;
  }

  *paint(builder: ProblemBuilder): Steps<Part[]> {
    const { cells } = this.sitter;
    const parts = [
      { node: builder.constant(this.constant), factor: 1 },
      { node: yield* addSum(builder, cells, (_, symbol, at) => this.tables[at]?.[symbol] ?? 0), factor: 1 },
    ];
    for (const [label, curve] of this.curves) {
      const count = yield* addSum(
        builder,
        cells,
        ({ labels }, symbol) => +(labels.length > 1 && labels[symbol] === label),
      );
      parts.push(...(yield* paintCurve(builder, count, curve)));
    }
    return parts;
  }
}

/** A valley becomes two distances, which show a move where to aim. */
function* paintCurve(builder: ProblemBuilder, count: number, curve: readonly number[]): Steps<Part[]> {
  const view = builder.viewOf(count);
  if (view !== undefined) return [{ node: builder.mapView(view, (value) => curve[value]), factor: 1 }];
  const floor = Math.min(...curve);
  const [low, high] = [curve.indexOf(floor), curve.lastIndexOf(floor)];
  const [below, above] = [(curve[low - 1] ?? floor) - floor, (curve[high + 1] ?? floor) - floor];
  const isValley = curve.every(
    (cost, at) => cost - floor === below * Math.max(0, low - at) + above * Math.max(0, at - high),
  );
  if (!isValley)
    return [{ node: builder.add('tabulated', [count], curve, { lower: floor, upper: Math.max(...curve) }), factor: 1 }];
  const zero = builder.constant(0);
  return [
    { node: builder.constant(floor), factor: 1 },
    { node: (yield* addDistance(builder, count, zero, low, Infinity)) as number, factor: below },
    { node: (yield* addDistance(builder, count, zero, -Infinity, high)) as number, factor: above },
  ];
}

function* byArguments(sitter: Sitter): Steps<CostPortrait> {
  const word = sitter.cells.map(() => 0);
  const constant = yield* sitter.call(word);
  const tables: number[][] = [];
  for (const [at, { labels }] of sitter.cells.entries()) {
    const table = [0];
    for (word[at] = 1; word[at] < labels.length; word[at]++) table.push((yield* sitter.call(word)) - constant);
    word[at] = 0;
    tables.push(table);
  }
  return new CostPortrait(sitter, constant, tables, new Map());
}

/** The count of the ground must cost nothing of its own. */
function* byCounts(sitter: Sitter, ground: number): Steps<CostPortrait> {
  const constant = yield* sitter.call(sitter.uniform(ground));
  const curves = new Map<number, number[]>();
  for (let label = 0; label < sitter.labelCount; label++) {
    if (label === ground) continue;
    const word = sitter.uniform(ground);
    const curve = [0];
    for (const [at, { labels }] of sitter.cells.entries()) {
      if (labels.length === 1 || !labels.includes(label)) continue;
      word[at] = labels.indexOf(label);
      curve.push((yield* sitter.call(word)) - constant);
    }
    if (curve.some((cost) => cost !== 0)) curves.set(label, curve);
  }
  return new CostPortrait(sitter, constant, [], curves);
}

/** Gives nothing if the function has neither form. `surprise` is a word that an earlier portrait got wrong. */
export function* portrayCost(sitter: Sitter, random: Random, surprise?: Word): Steps<Portrait | undefined> {
  const probeCount = PROBES.least + PROBES.perLabel * sitter.labelCount;
  // The value that stands for "none" is mostly listed first or last.
  const grounds = new Set([...sitter.grounds.slice(0, 1), ...sitter.grounds.slice(-1)]);
  for (const guess of [...[...grounds].map((ground) => byCounts(sitter, ground)), byArguments(sitter)]) {
    const portrait = yield* guess;
    let isLike = portrait.isModest;
    for (let probe = 0; isLike && probe < probeCount; probe++) {
      const word = probe === 0 && surprise !== undefined ? surprise : sitter.draw(random, probe % sitter.labelCount);
      isLike = portrait.valueOf(word) === (yield* sitter.call(word));
    }
    if (isLike) return portrait;
  }
  return undefined;
}
