// Makes a built-in engine from its name and options. Only a worker imports this, as it draws in every strategy.
import { describe } from '../../expressions/errors.js';
import * as agents from '../../strategies/agents/exports.js';
import * as ants from '../../strategies/ants/exports.js';
import { auto } from '../../strategies/auto/auto.js';
import * as exact from '../../strategies/exact/exports.js';
import { localSearch } from '../../strategies/local-search/local-search.js';
import type { Engine, Recipe } from '../../strategies/search.js';
import { engineOf, type Strategy } from '../../strategies/strategy.js';

export function engineFrom({ name, options }: Recipe): Engine {
  const makers = new Map<string, unknown>(Object.entries({ auto, localSearch, ...exact, ...ants, ...agents }));
  const make = makers.get(name) as ((options: unknown) => Strategy) | undefined;
  const engine = make && engineOf(make(options));
  if (engine === undefined) throw new Error(`No built-in strategy is called ${describe(name)}.`);
  return engine;
}
