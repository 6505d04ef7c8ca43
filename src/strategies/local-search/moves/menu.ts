// The values worth trying for each variable, and how a value of one variable is offered to another.
import type { Random } from '../../../engines/random.js';
import { valueAt, type Domain } from '../../../expressions/domain.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import { intColumn, type Column } from '../../../problem/columns.js';
import { dataOf, inputsOf, kindOf, labelOf, SMALL_DOMAIN, type Problem } from '../../../problem/problem.js';

/** Offsets from `variable * Field.Stride`. Variables with equal domains share what these point to. */
const enum Field {
  FirstOption,
  /** 0 for a wide variable. */
  OptionCount,
  /** Pairs of a value and its label, by position. */
  FirstPair,
  /** Positions by label, from `LeastLabel` on; -1 where there is none or it is ruled out. */
  FirstInverse,
  LeastLabel,
  LabelSpan,
  Stride = 8,
}

const WIDEST_INVERSE = 8192;

/** By variable: 0 at each position that a rule on that variable alone forbids. */
function* findAllowed(problem: Problem): Steps<Map<number, number[]>> {
  const allowed = new Map<number, number[]>();
  const pace = new Pace();
  for (const node of problem.constraints) {
    if (pace.due()) yield;
    const isLookup = kindOf(problem, node) === 'lookup';
    if (!isLookup && node >= problem.variableCount) continue;
    const variable = isLookup ? inputsOf(problem, node)[0] : node;
    const domain = problem.domains[variable];
    const mask = Array.from(
      { length: domain.size },
      (_, position) =>
        (allowed.get(variable)?.[position] ?? 1) *
        (isLookup ? dataOf(problem, node)[position] : valueAt(domain, position)),
    );
    if (mask.includes(1)) allowed.set(variable, mask);
    if (pace.due(8 * domain.size)) yield;
  }
  return allowed;
}

export class Menu {
  static *create(problem: Problem): Steps<Menu> {
    const allowed = yield* findAllowed(problem);
    const fields = new Int32Array(Field.Stride * problem.variableCount);
    const pool = intColumn();
    const free = intColumn();
    const models = new Map<Domain | Int32Array, Map<string, number>>();
    const pace = new Pace();
    for (const [variable, domain] of problem.domains.entries()) {
      if (pace.due(16)) yield;
      const mask = allowed.get(variable);
      const at = Field.Stride * variable;
      if (domain.size <= SMALL_DOMAIN) {
        const source = problem.labels[variable] ?? domain;
        const signature = `${domain.lower} ${domain.size} ${mask?.join('') ?? ''}`;
        const known = models.get(source) ?? new Map<string, number>();
        const model = known.get(signature);
        if (model !== undefined) fields.copyWithin(at, model, model + Field.Stride);
        else {
          fields.set(describe(problem, variable, mask, pool), at);
          models.set(source, known.set(signature, at));
          if (pace.due(16 * domain.size)) yield;
        }
      }
      if (fields[at + Field.OptionCount] !== 1) free.push(variable);
    }
    return new Menu(fields, pool.view(), free.view());
  }

  private constructor(
    private readonly fields: Int32Array,
    private readonly pool: Int32Array,
    /** The variables with more than one value to try. */
    readonly free: Int32Array,
  ) {}

  /** 0 if the variable is too wide to list them. */
  optionCount(variable: number): number {
    return this.fields[Field.Stride * variable + Field.OptionCount];
  }

  /** Equal for small variables with the same options, though not for all of them. */
  signature(variable: number): number {
    return this.fields[Field.Stride * variable + Field.FirstOption];
  }

  /** The position of one of a small variable's options. */
  option(variable: number, index: number): number {
    return this.pool[this.fields[Field.Stride * variable + Field.FirstOption] + index];
  }

  /** The index of a small variable's option with that value, or else of a random one. */
  optionWith(variable: number, value: number, random: Random): number {
    let option = this.optionCount(variable) - 1;
    while (option >= 0 && this.valueAt(variable, this.option(variable, option)) !== value) option--;
    return option >= 0 ? option : random.below(this.optionCount(variable));
  }

  /** The value itself, unless a rule on the variable alone forbids it. */
  allowedValue(variable: number, value: number, random: Random): number {
    return this.optionCount(variable) === 0
      ? value
      : this.valueAt(variable, this.option(variable, this.optionWith(variable, value, random)));
  }

  valueAt(variable: number, position: number): number {
    return this.pool[this.fields[Field.Stride * variable + Field.FirstPair] + 2 * position];
  }

  labelAt(variable: number, position: number): number {
    return this.pool[this.fields[Field.Stride * variable + Field.FirstPair] + 2 * position + 1];
  }

  /** The position of a small variable's option with that label, or -1. */
  positionOf(variable: number, label: number): number {
    const { fields } = this;
    const at = Field.Stride * variable;
    const offset = label - fields[at + Field.LeastLabel];
    if (offset >= 0 && offset < fields[at + Field.LabelSpan])
      return this.pool[fields[at + Field.FirstInverse] + offset];
    return fields[at + Field.LabelSpan] > 0 ? -1 : this.search(variable, label);
  }

  isOption(variable: number, position: number): boolean {
    return this.positionOf(variable, this.labelAt(variable, position)) === position;
  }

  private search(variable: number, label: number): number {
    for (let index = 0; index < this.optionCount(variable); index++) {
      if (this.labelAt(variable, this.option(variable, index)) === label) return this.option(variable, index);
    }
    return -1;
  }
}

/** Adds a small variable's lists to the pool, and returns its fields. */
function describe(
  problem: Problem,
  variable: number,
  mask: readonly number[] | undefined,
  pool: Column<Int32Array>,
): number[] {
  const domain = problem.domains[variable];
  const values = Array.from({ length: domain.size }, (_, position) => valueAt(domain, position));
  const labels = values.map((value) => labelOf(problem, variable, value));
  const options = [...values.keys()].filter((position) => mask?.[position] !== 0);
  const least = Math.min(...labels);
  const span = Math.max(...labels) - least + 1;
  const inverse = new Array<number>(span <= WIDEST_INVERSE ? span : 0).fill(-1);
  if (inverse.length > 0) for (const position of options) inverse[labels[position] - least] = position;
  const append = (list: readonly number[]): number => {
    for (const item of list) pool.push(item);
    return pool.length - list.length;
  };
  const pairs = values.flatMap((value, position) => [value, labels[position]]);
  return [append(options), options.length, append(pairs), append(inverse), least, inverse.length];
}
