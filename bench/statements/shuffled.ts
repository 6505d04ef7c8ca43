// Restates any model with its variables, its enums' values and its rules in random order, and with meaningless names.
import { Model, type Rule } from 'myrmex';
import { seeded } from '../seeded.js';

type Methods = Record<string, (...args: unknown[]) => unknown>;
type Declare = (method: string, name: string, args: unknown[]) => unknown;

/** Stands in for `model`. It hands variables to `declare`, and holds rules back in `rules`. */
function standIn(model: Model, declare: Declare, rules: (() => unknown)[]): Model {
  const unnamed: Rule = { name: '', named: () => unnamed };
  const deferred = (target: object, methods: string[]) =>
    methods.map((method) => [
      method,
      (...args: unknown[]) => {
        rules.push(() => (target as Methods)[method](...args));
        return unnamed;
      },
    ]);
  const declared = ['intVar', 'boolVar', 'enumVar', 'intervalVar'].map((method) => [
    method,
    (name: string, ...args: unknown[]) => declare(method, name, args),
  ]);
  const soft = (...args: Parameters<Model['soft']>) =>
    Object.fromEntries(deferred(model.soft(...args), ['constraint', 'penalty']));
  return Object.fromEntries([...declared, ...deferred(model, ['constraint', 'minimize', 'maximize']), ['soft', soft]]);
}

const call = (model: Model, method: string, ...args: unknown[]) => (model as unknown as Methods)[method](...args);

/** `state` runs twice: once to learn which variables there will be, and once with them ready made. */
export function shuffledModel(state: (model: Model) => unknown, seed: number) {
  const { shuffled } = seeded(seed);
  const declarations: Parameters<Declare>[] = [];
  const scratch = new Model();
  const record: Declare = (method, name, args) => {
    declarations.push([method, name, args]);
    return call(scratch, method, name, ...args);
  };
  state(standIn(scratch, record, []));

  const model = new Model();
  const variables = new Map<string, unknown>();
  const newNames = new Map<string, string>();
  shuffled(declarations).forEach(([method, name, args], index) => {
    const restated = method === 'enumVar' ? [shuffled(args[0] as Iterable<unknown>), args[1]] : args;
    newNames.set(name, `_${index}`);
    variables.set(name, call(model, method, `_${index}`, ...restated));
  });
  const rules: (() => unknown)[] = [];
  state(standIn(model, (_, name) => variables.get(name), rules));
  for (const addRule of shuffled(rules)) addRule();
  return { model, newNames };
}
