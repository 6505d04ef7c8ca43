// Builds the caller's model again from a module, for the sake of its functions.
import { refuse } from '../../expressions/arguments.js';
import { describe, describeThrown } from '../../expressions/errors.js';
import type { Clock } from '../clock.js';
import { fingerprint } from '../parcel/fingerprint.js';
import type { LiveRun } from '../run.js';
import type { RebuildOrder } from '../team/protocol.js';
import { importModule } from '../threads/import-module.js';
import type { Loaded } from './member.js';

type Solvable = { solve(): LiveRun };
type Builder = (data: unknown, previousValues: unknown) => Promise<Solvable & { model?: Solvable }>;

async function attempt<Result>(what: string, verb: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (thrown) {
    return refuse(what, `${verb} in a worker, with ${describeThrown(thrown)}`);
  }
}

async function buildModel(what: string, { module, data, previousValues }: RebuildOrder): Promise<Solvable> {
  const exported = await attempt(what, 'could not be loaded', () => importModule<{ default?: unknown }>(module));
  // A module that was compiled to CommonJS has its default export one level down.
  const build = (Object(exported.default).default ?? exported.default) as Builder;
  if (typeof build !== 'function') refuse(what, 'must have a default export: a function from the data to the model.');
  const built = await attempt(what, 'failed to build the model', () => build(data, previousValues));
  const model = built?.model ?? built;
  if (typeof model?.solve === 'function') return model;
  return refuse(what, `returned ${describe(built)}. Return the model, or an object with it as "model".`);
}

/** Gives nothing if it is interrupted. `onBuilt` gets the means to name the rule behind a function's fault. */
export async function rebuild(
  order: RebuildOrder,
  clock: Clock,
  onBuilt: (blame: (thrown: unknown) => unknown) => void,
): Promise<Loaded | undefined> {
  const what = `The "source" module ${order.module.split('/').at(-1)}`;
  // The module's copy of the library compiles the model, as only that knows its classes.
  const { statement, steps } = (await buildModel(what, order)).solve().compilation(order.pins);
  onBuilt((thrown) => statement.blame(thrown));
  const problem = await clock.attempt(steps);
  if (problem === undefined) return undefined;
  if ((await clock.complete(fingerprint(problem))) !== order.fingerprint) {
    refuse(
      what,
      'built another model than the one being solved. It must state the same variables and rules, in the same order, ' +
        'from its "data" alone.',
    );
  }
  return { problem, names: statement.decisions.map(({ data }) => data.name) };
}
