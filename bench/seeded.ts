// Repeatable random choices for generated data.
import alea from 'seedrandom/lib/alea.js';

export function seeded(seed: number) {
  const generator = alea(String(seed));
  const next = (): number => (generator.int32() >>> 0) / 2 ** 32;
  const below = (limit: number): number => Math.floor(next() * limit);
  const shuffled = <Item>(items: Iterable<Item>): Item[] =>
    [...items]
      .map((item) => ({ item, rank: next() }))
      .sort((first, second) => first.rank - second.rank)
      .map(({ item }) => item);
  return { below, shuffled };
}
