// Declares variables, and keeps a model's decisions in order.
import {
  refuse,
  requireBoolean,
  requireCount,
  requireFunction,
  requireInteger,
  requireList,
  requireOptions,
  requireString,
} from './arguments.js';
import { LARGEST_VALUE, listDomain, rangeDomain, type Domain } from './domain.js';
import { EnumValuesPool } from './enum-values.js';
import { EnumVar } from './enums.js';
import { describe } from './errors.js';
import { Condition, IntExpression, type IntLike } from './integers.js';
import { IntervalVar } from './intervals.js';
import { constantNode, decisionNode, type Decision, type Node, type Owner } from './node.js';

/** A variable that takes an integer. */
export class IntVar extends IntExpression {
  /** Models ask for the same `eq` many times over, and each new node would have to be compiled and checked. */
  private equalities: Map<number, Condition> | undefined = undefined;

  override eq(other: IntLike): Condition {
    if (typeof other !== 'number' || Object.isFrozen(this)) return super.eq(other);
    let condition = this.equalities?.get(other);
    if (condition === undefined) (this.equalities ??= new Map()).set(other, (condition = super.eq(other)));
    return condition;
  }

  /** Its name, unique in its model. */
  get name(): string {
    return (this.node.data as Decision).name;
  }
}

/** A variable that is true or false. */
export class BoolVar extends Condition {
  /** Its name, unique in its model. */
  get name(): string {
    return (this.node.data as Decision).name;
  }
}

export type Variable = IntVar | BoolVar | EnumVar<unknown> | IntervalVar;

/** How an enum's values are told apart. */
export interface EnumOptions<Value> {
  /** Gives an object a stable identity: it then compares by this key, and `solution.values` holds the key. */
  key?: (value: NonNullable<Value>) => string | number;
}

/** Where an interval may lie. */
export interface IntervalOptions {
  /** A fixed length, or the range that the solver may choose from. */
  duration: number | { min: number; max: number };
  /** Default 0. */
  earliestStart?: number;
  /** It ends at this time or earlier. */
  latestEnd: number;
  /** Whether it may be left out. Default false. */
  optional?: boolean;
}

const MOST_VARIABLES = 5_000_000;

function requireValue(value: unknown, what: string): number {
  const integer = requireInteger(value, what);
  if (Math.abs(integer) <= LARGEST_VALUE) return integer;
  return refuse(
    what,
    `is ${integer}, outside ±2,147,483,647. Use larger units from a near origin, such as minutes from the start of the plan.`,
  );
}

function requireDurations(duration: IntervalOptions['duration'] | undefined, name: string): [number, number] {
  const length = (value: unknown, what: string): number => requireValue(requireCount(value, what), what);
  if (typeof duration !== 'object' || duration === null) {
    const fixed = length(duration, `The duration of "${name}"`);
    return [fixed, fixed];
  }
  const { min, max } = requireOptions(duration, ['min', 'max'], `The duration's bounds of "${name}"`);
  const [least, most] = [
    length(min, `The least duration of "${name}"`),
    length(max, `The greatest duration of "${name}"`),
  ];
  if (least > most) refuse(`Interval "${name}"`, `has no duration from ${least} to ${most}. Make min at most max.`);
  return [least, most];
}

/** Only ever grows, so a count of its items is a snapshot. Nothing is added until every argument has passed. */
export class Variables implements Owner {
  nodeCount = 0;
  readonly list: Variable[] = [];
  readonly decisions: Node<Decision>[] = [];
  private readonly indexByName = new Map<string, number>();
  private readonly enumValues = new EnumValuesPool();
  private readonly domains = new Map<string, Domain>();

  /** The variable of that name among the first `count`. */
  find(name: string, count = this.list.length): Variable | undefined {
    const index = this.indexByName.get(name) ?? count;
    return index < count ? this.list[index] : undefined;
  }

  integerRange(name: string, min: unknown, max: unknown): IntVar {
    this.requireNew(name);
    const [lower, upper] = [
      requireValue(min, `The minimum of "${name}"`),
      requireValue(max, `The maximum of "${name}"`),
    ];
    if (lower > upper) refuse(`Variable "${name}"`, `has no value from ${lower} to ${upper}. Make min at most max.`);
    return this.add(new IntVar(this.decide(name, 'value', rangeDomain(lower, upper))));
  }

  integerList(name: string, values: Iterable<number>): IntVar {
    this.requireNew(name);
    const what = `A value of "${name}"`;
    const integers = requireList(values, `The values of "${name}"`).map((value) => requireValue(value, what));
    if (integers.length === 0) refuse(`Variable "${name}"`, 'has no values. Give it at least one.');
    return this.add(new IntVar(this.decide(name, 'value', listDomain(integers))));
  }

  boolean(name: string): BoolVar {
    this.requireNew(name);
    return this.add(new BoolVar(this.decide(name, 'value', rangeDomain(0, 1))));
  }

  enumeration<Value>(name: string, values: Iterable<Value>, options?: EnumOptions<Value>): EnumVar<Value> {
    this.requireNew(name);
    const { key } = requireOptions(options, ['key'], () => `The options of "${name}"`);
    if (key !== undefined) requireFunction(key, () => `The key of "${name}"`);
    const choices = this.enumValues.get(
      requireList(values, () => `The values of "${name}"`),
      key,
      () => `Variable "${name}"`,
    );
    return this.add(new EnumVar<Value>(this.decide(name, 'value', choices.domain), choices));
  }

  interval(name: string, options: IntervalOptions): IntervalVar {
    this.requireNew(name);
    const given = requireOptions(
      options,
      ['duration', 'earliestStart', 'latestEnd', 'optional'],
      `The options of "${name}"`,
    );
    const { earliestStart = 0, optional = false } = given;
    const [shortest, longest] = requireDurations(given.duration, name);
    const earliest = requireValue(earliestStart, `The earliestStart of "${name}"`);
    const latestEnd = requireValue(given.latestEnd, `The latestEnd of "${name}"`);
    const slack = latestEnd - earliest - shortest;
    if (!requireBoolean(optional, `The option "optional" of "${name}"`) && slack < 0) {
      refuse(
        `Interval "${name}"`,
        `lasts ${shortest}, which does not fit from ${earliest} to ${latestEnd}. Raise latestEnd, or make it optional.`,
      );
    }
    const room = Math.max(0, slack);
    const start = this.decide(name, 'start', rangeDomain(earliest, earliest + room));
    const durations = rangeDomain(shortest, Math.min(longest, shortest + room));
    const duration = durations.size === 1 ? constantNode(shortest) : this.decide(name, 'duration', durations);
    const present = optional ? this.decide(name, 'present', rangeDomain(0, slack < 0 ? 0 : 1)) : constantNode(1);
    return this.add(new IntervalVar(name, start, duration, present, latestEnd));
  }

  private requireNew(name: string): void {
    requireString(name, "A variable's name");
    if (this.indexByName.has(name)) {
      refuse(
        `The name ${describe(name)}`,
        'is already a variable of this model. Make each name unique, for instance with an index.',
      );
    }
    if (this.list.length >= MOST_VARIABLES) {
      refuse(`Variable "${name}"`, `passes the limit of ${MOST_VARIABLES} variables. Split the problem.`);
    }
  }

  /** Equal domains become one object, so that rules over them can share their tables. */
  private decide(name: string, role: Decision['role'], values: Domain): Node<Decision> {
    const signature = values.values?.join() ?? `${values.lower}..${values.upper}`;
    const domain = this.domains.get(signature) ?? values;
    this.domains.set(signature, domain);
    const node = decisionNode(this, { index: this.decisions.length, name, role, domain });
    this.decisions.push(node);
    return node;
  }

  private add<Added extends Variable>(variable: Added): Added {
    this.indexByName.set(variable.name, this.list.length);
    this.list.push(variable);
    return variable;
  }
}
