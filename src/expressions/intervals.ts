// Interval variables. Rules see each as three integers: its start, its duration and whether it is present.
import { refuse, requireInteger, requireRecord, spell, type Subject } from './arguments.js';
import { PLUS, TIMES } from './arithmetic.js';
import { Expression, refuseKind, requireEach } from './expression.js';
import { Condition, integerNode, IntExpression, type IntLike } from './integers.js';
import { createNode, type Node, type Operator } from './node.js';
import type { Printer } from './print.js';

/** A stretch of time that includes `start` and excludes `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** How many inputs one interval takes up: start, duration, present. */
export const INTERVAL_PARTS = 3;

/** The interval whose parts begin at `numbers[at]`. */
export function spanAt(numbers: ArrayLike<number>, at: number): Span | null {
  return numbers[at + 2] === 1 ? { start: numbers[at] + 0, end: numbers[at] + numbers[at + 1] } : null;
}

/** The first `count` intervals among a rule's inputs. */
export function spansOf(numbers: ArrayLike<number>, count: number): (Span | null)[] {
  return Array.from({ length: count }, (_, index) => spanAt(numbers, INTERVAL_PARTS * index));
}

export function overlap(first: Span, second: Span): boolean {
  return Math.max(first.start, second.start) < Math.min(first.end, second.end);
}

/** Lists the names of `count` intervals among a rule's inputs. */
export function printIntervals(
  inputs: readonly Node[],
  from: number,
  count: number,
  { list }: Pick<Printer, 'list'>,
): string {
  const starts = Array.from({ length: count }, (_, index) => inputs[INTERVAL_PARTS * (from + index)]);
  return list(starts, (start) => (start.data as { name: string }).name);
}

/** Its inputs are two intervals, then the gap. */
const BEFORE: Operator = {
  name: 'before',
  meaning(inputs) {
    const [first, second] = spansOf(inputs, 2);
    return +(first === null || second === null || second.start - first.end >= inputs[2 * INTERVAL_PARTS]);
  },
  print({ inputs }, printer) {
    const gap = printer.show(inputs[2 * INTERVAL_PARTS]);
    return `${printIntervals(inputs, 0, 1, printer)}.before(${printIntervals(inputs, 1, 1, printer)}${gap === '0' ? '' : `, ${gap}`})`;
  },
};

const AVOIDS: Operator<readonly Span[]> = {
  name: 'avoids',
  meaning(inputs, { data }) {
    const span = spanAt(inputs, 0);
    return +(span === null || !data.some((window) => overlap(span, window)));
  },
  print: ({ inputs, data }, printer) =>
    `${printIntervals(inputs, 0, 1, printer)}.avoids(${printer.list(data, ({ start, end }) => `[${start}, ${end})`)})`,
};

// These print as `task.end`, which their data holds.
const printedAsData = { precedence: undefined, print: ({ data }: Node): string => data as string };
const NAMED_PLUS: Operator = { ...PLUS, ...printedAsData };
const NAMED_TIMES: Operator = { ...TIMES, ...printedAsData };

/** A task to place in time. Its value is a {@link Span}, or `null` when it is optional and absent. */
export class IntervalVar<Value extends Span | null = Span | null> extends Expression<Value> {
  /** Its name, unique in its model. */
  readonly name: string;
  /** When it starts; 0 when absent. */
  readonly start: IntExpression;
  /** When it ends; 0 when absent. */
  readonly end: IntExpression;
  /** How long it lasts; 0 when absent. */
  readonly duration: IntExpression;
  /** Whether it takes place. */
  readonly present: Condition;
  /** @internal */
  readonly latestEnd: number;
  private readonly nodes: readonly Node[];

  /** The start is always a decision; the duration and the presence may be constants. @internal */
  constructor(name: string, start: Node, duration: Node, present: Node, latestEnd: number) {
    super();
    const whenPresent = (node: Node, part: string): IntExpression =>
      new IntExpression(present.lower === 1 ? node : createNode(NAMED_TIMES, [present, node], `${name}.${part}`));
    this.name = name;
    this.nodes = [start, duration, present];
    this.latestEnd = latestEnd;
    this.start = whenPresent(start, 'start');
    this.duration = whenPresent(duration, 'duration');
    this.end = whenPresent(createNode(NAMED_PLUS, [start, duration], `${name}.end`), 'end');
    this.present = new Condition(present);
  }

  /** @internal */
  get parts(): readonly Node[] {
    return this.nodes;
  }

  /** @internal */
  decode(numbers: ArrayLike<number>, at: number): Value {
    return spanAt(numbers, at) as Value;
  }

  override toString(): string {
    return this.name;
  }

  /** Whether this ends at least `gap` before `other` starts. True if either is absent. */
  before(other: IntervalVar, gap: IntLike = 0): Condition {
    const later = intervalParts(other, () => `The argument of before() on ${this.name}`);
    return new Condition(
      createNode(BEFORE, [...this.nodes, ...later, integerNode(gap, () => `The gap after ${this.name}`)]),
    );
  }

  /** Whether this overlaps none of the windows. True if it is absent or of zero length. */
  avoids(windows: Iterable<Span>): Condition {
    return new Condition(createNode(AVOIDS, this.nodes, requireEach(windows, `avoids() on ${this.name}`, requireSpan)));
  }
}

function requireSpan(window: Span, what: Subject): Span {
  const part = (name: string) => (): string => `${spell(what)}: its ${name}`;
  const start = requireInteger(requireRecord(window, what).start, part('start'));
  const end = requireInteger(window.end, part('end'));
  return start <= end ? { start, end } : refuse(what, `ends at ${end}, before its start at ${start}. Swap the two.`);
}

export function intervalParts(value: unknown, what: Subject): readonly Node[] {
  return value instanceof IntervalVar
    ? value.parts
    : refuseKind(value, what, 'an interval', 'Make one with model.intervalVar().');
}
