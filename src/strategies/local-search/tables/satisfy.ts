// Finds any assignment that meets the rules.
import type { Search, SearchContext } from '../../search.js';
import { Cliques } from './conflicts/cliques.js';
import { construct } from './conflicts/construct.js';
import { Repair } from './conflicts/repair.js';
import { Reporter } from './reporter.js';
import { ConflictTable } from './state/conflict-table.js';
import { columnsAt, layOut, positionsAt } from './state/grid.js';
import { Meter, type Counted } from './state/meter.js';
import { SideRules } from './state/side-rules.js';
import type { Rules } from './structure/rules.js';

const CLIQUE_STEPS_PER_VARIABLE = 20;
const FIRST_TRY_STEPS_PER_VARIABLE = 200;

export function* createTable({ problem, budget }: SearchContext, rules: Rules): Counted<ConflictTable> {
  const grid = yield* layOut(rules.slots, rules.allowed);
  return new ConflictTable(grid, rules, new Meter(budget), yield* SideRules.create(problem, rules.side));
}

/** Ends once the incumbent has a solution, or with a proof that there is none. Construction prefers low `grades`. */
export function* satisfy(context: SearchContext, rules: Rules, table: ConflictTable, grades?: Float64Array): Search {
  const { incumbent, random } = context;
  const { grid, meter } = table;
  const { variableCount } = rules.slots;
  const reporter = new Reporter(context, rules.slots);
  yield* construct(table, columnsAt(grid, reporter.start()), random, grades);
  const repair = new Repair(table, random, rules.isPartition);
  const isMoot = (): boolean => incumbent.best !== undefined;
  if (!repair.isDone) yield* reporter.offer(positionsAt(grid, table.columns));
  yield* reporter.watch(table, repair, FIRST_TRY_STEPS_PER_VARIABLE * variableCount, isMoot);
  if (!repair.isDone && !isMoot()) {
    let largest = 0;
    const cliques = new Cliques(rules.rivals, random, meter);
    yield* cliques.run(CLIQUE_STEPS_PER_VARIABLE * variableCount, ({ length }) => (largest = length));
    if (largest > grid.width) return 'proof';
    if (!isMoot()) yield* reporter.watch(table, repair, Infinity, isMoot);
  }
  if (repair.isDone) yield* reporter.offer(positionsAt(grid, table.columns));
}
