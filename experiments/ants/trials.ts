// Runs the four ant variants on the same graphs, and sums up how they did.
import { antSystem, type AntSystemOptions } from 'myrmex';
import { range } from '../../examples/range.js';
import type { Estimate, Lab } from '../experiment.js';
import { boundedMean, meanInterval, percent, wilson } from '../statistics.js';
import { colourableGraph, threeColouring, type Graph, type Source } from './graphs.js';

export const VARIANTS = {
  AS: { cunning: false, negative: false },
  ASNEP: { cunning: false, negative: true },
  cAS: { cunning: true, negative: false },
  cASNEP: { cunning: true, negative: true },
} as const;

export type Variant = keyof typeof VARIANTS;

export const ALL_VARIANTS = Object.keys(VARIANTS) as Variant[];

export interface Outcome {
  solved: boolean;
  constructions: number;
  /** The fewest of any assignment that was built. */
  conflicts: number;
}

/** How many graphs a point rests on. */
export const sampleSize = (few: number, usual: number) => (quick: boolean, scale: number) =>
  Math.max(2, Math.round(scale * (quick ? few : usual)));

export function graphsFor(count: number, vertices: number, density: number, source: Source): Graph[] {
  return range(count).map((seed) => colourableGraph(vertices, density, source, seed));
}

/** One run on each graph, so that the runs are independent and the intervals hold. The options must limit `cycles`. */
export async function runOn(
  graphs: readonly Graph[],
  options: AntSystemOptions,
  lab: Pick<Lab, 'tick'>,
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const [seed, graph] of graphs.entries()) {
    const { best, closest, stats } = await threeColouring(graph)
      .model.solve({ strategy: antSystem(options), seed })
      .result();
    outcomes.push({
      solved: best !== undefined,
      constructions: stats.constructions ?? 0,
      conflicts: closest?.violations.length ?? 0,
    });
    lab.tick();
  }
  return outcomes;
}

/** In percent. */
export function solvedWithin(outcomes: readonly Outcome[], work = Infinity): Estimate {
  return percent(
    wilson(outcomes.filter(({ solved, constructions }) => solved && constructions <= work).length, outcomes.length),
  );
}

export function meanConflicts(outcomes: readonly Outcome[]): Estimate {
  return boundedMean(outcomes.map(({ conflicts }) => conflicts));
}

/** In points: how much more often `first` was solved than `second`, graph by graph. */
export function pairedGain(first: readonly Outcome[], second: readonly Outcome[]): Estimate {
  return percent(meanInterval(first.map(({ solved }, graph) => +solved - +second[graph].solved)));
}
