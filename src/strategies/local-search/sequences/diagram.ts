// Merges the readers of one sequence into a decision diagram: a layer of states for each place, without dead ends.
import { REJECT } from '../../../constraints/automaton/transitions.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import type { Reader } from './readers.js';

const WIDEST_LAYER = 4096;
const MOST_TRANSITIONS = 2 ** 20;

export interface Layer {
  /** By position. Positions that every reader takes alike share a symbol. */
  readonly symbolOf: readonly number[];
  readonly symbolCount: number;
  /** At `state * symbolCount + symbol`: a state of the next layer, or `REJECT`. */
  next: number[];
}

/** Gives each distinct key the next number. */
function numberOf(numbers: Map<string | number, number>, key: string | number): number {
  if (!numbers.has(key)) numbers.set(key, numbers.size);
  return numbers.get(key) as number;
}

/** Splits the positions by one reader after another. */
function symbolsAt(readers: readonly Reader[], place: number, size: number): number[] {
  const symbolOf = new Array<number>(size).fill(0);
  for (const { symbols, from } of readers) {
    const numbers = new Map<number, number>();
    for (let position = 0; position < size; position++)
      symbolOf[position] = numberOf(numbers, symbols[place - from][position] * size + symbolOf[position]);
  }
  return symbolOf;
}

/** A joint state has two characters for each reader that is still reading. Readers that have just begun are in state 0. */
function advance(readers: readonly Reader[], state: string, place: number, symbols: number[]): string | undefined {
  let reached = '';
  for (let index = 0; index < readers.length; index++) {
    const own = 2 * index < state.length ? (state.charCodeAt(2 * index) << 16) | state.charCodeAt(2 * index + 1) : 0;
    const next = readers[index].step(own, place, symbols[index]);
    if (next === REJECT) return undefined;
    if (readers[index].to > place) reached += String.fromCharCode(next >> 16, next & 0xffff);
  }
  return reached;
}

function* expand(readers: readonly Reader[], firstPlace: number, sizes: readonly number[]): Steps<Layer[] | undefined> {
  const layers: Layer[] = [];
  const waiting = [...readers].sort((first, second) => second.from - first.from);
  const pace = new Pace();
  let active: Reader[] = [];
  let states = [''];
  let transitions = 0;
  for (const [offset, size] of sizes.entries()) {
    const place = firstPlace + offset;
    while (waiting.at(-1)?.from === place) active.push(waiting.pop() as Reader);
    const symbolOf = symbolsAt(active, place, size);
    const symbolCount = Math.max(...symbolOf) + 1;
    const inputs = Array.from({ length: symbolCount }, (_, symbol) =>
      active.map(({ symbols, from }) => symbols[place - from][symbolOf.indexOf(symbol)]),
    );
    const numbers = new Map<string, number>();
    const following: string[] = [];
    const next: number[] = [];
    for (const state of states) {
      for (const symbols of inputs) {
        const reached = advance(active, state, place, symbols);
        const target = reached === undefined ? REJECT : numberOf(numbers, reached);
        if (target === following.length) following.push(reached as string);
        next.push(target);
      }
      if (pace.due(32 * symbolCount * (1 + active.length))) yield;
    }
    if (following.length > WIDEST_LAYER || (transitions += next.length) > MOST_TRANSITIONS) return undefined;
    layers.push({ symbolOf, symbolCount, next });
    states = following;
    active = active.filter(({ to }) => to > place);
  }
  return layers;
}

/** From the last layer back, drops states that lead nowhere and merges those that lead to the same ones. */
function* reduce(layers: Layer[]): Steps {
  const pace = new Pace();
  let renamed = [0];
  for (const layer of [...layers].reverse()) {
    const { next, symbolCount } = layer;
    const numbers = new Map<string, number>();
    const names: number[] = [];
    layer.next = [];
    for (let at = 0; at < next.length; at += symbolCount) {
      const row = next.slice(at, at + symbolCount).map((target) => (target === REJECT ? REJECT : renamed[target]));
      const name = row.every((target) => target === REJECT) ? REJECT : numberOf(numbers, row.join());
      if (name * symbolCount === layer.next.length) layer.next.push(...row);
      names.push(name);
      if (pace.due(32 * symbolCount)) yield;
    }
    renamed = names;
  }
}

/** The first layer has one state. Gives nothing if the diagram is too large, or accepts nothing. */
export function* buildDiagram(
  readers: readonly Reader[],
  firstPlace: number,
  sizes: readonly number[],
): Steps<Layer[] | undefined> {
  const layers = yield* expand(readers, firstPlace, sizes);
  if (layers !== undefined) yield* reduce(layers);
  return layers?.[0].next.length ? layers : undefined;
}
