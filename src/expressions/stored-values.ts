// The stored form of a variable's value, as in `solution.values`. Users keep it as JSON, so it must never change.
import { positionOf } from './domain.js';
import { EnumVar } from './enums.js';
import { describeAll } from './errors.js';
import { evaluateNode, type Assignment } from './evaluate.js';
import { IntervalVar, type Span } from './intervals.js';
import { isDecision, type Node } from './node.js';
import { BoolVar, type Variable } from './variables.js';

/** Each variable's value by name: a number, a boolean, an enum's value or key, `{ start, end }`, or `null`. */
export type Values = Readonly<Record<string, unknown>>;

export function toStored(variable: Variable, assignment: Assignment): unknown {
  const numbers = variable.parts.map((part) => evaluateNode(part, assignment));
  return variable instanceof EnumVar ? variable.choices.stored[numbers[0]] : variable.decode(numbers, 0);
}

function canBe(part: Node, value: unknown): boolean {
  if (typeof value !== 'number') return false;
  return isDecision(part) ? positionOf(part.data.domain, value) >= 0 : part.lower === value;
}

function candidateParts(variable: Variable, stored: unknown): unknown[] {
  if (variable instanceof EnumVar) return [variable.choices.indexOfStored(stored)];
  if (variable instanceof BoolVar) return [typeof stored === 'boolean' ? +stored : undefined];
  if (!(variable instanceof IntervalVar)) return [stored];
  // An absent interval rests at its earliest start and least duration.
  if (stored === null) return [variable.parts[0].lower, variable.parts[1].lower, 0];
  const { start, end } = Object(stored) as Partial<Span>;
  const fits = typeof start === 'number' && typeof end === 'number' && end <= variable.latestEnd;
  return fits ? [start, end - start, 1] : [undefined];
}

/** The values of the variable's parts, or nothing if it cannot take the stored value. */
export function fromStored(variable: Variable, stored: unknown): number[] | undefined {
  const { parts } = variable;
  const numbers = candidateParts(variable, stored);
  return numbers.every((value, index) => canBe(parts[index], value)) ? (numbers as number[]) : undefined;
}

/** Says what `fromStored` would accept. */
export function describeDomain(variable: Variable): string {
  if (variable instanceof EnumVar) return `one of ${describeAll(variable.choices.stored)}`;
  if (variable instanceof BoolVar) return 'true or false';
  const [first, duration, present] = variable.parts;
  if (variable instanceof IntervalVar) {
    const length = duration.lower === duration.upper ? duration.lower : `${duration.lower} to ${duration.upper}`;
    return `{ start, end } between ${first.lower} and ${variable.latestEnd}, lasting ${length}${present.lower === 0 ? ', or null' : ''}`;
  }
  const listed = isDecision(first) ? first.data.domain.values : undefined;
  return listed ? `one of ${describeAll([...listed])}` : `an integer from ${first.lower} to ${first.upper}`;
}
