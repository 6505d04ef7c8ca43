// Reads a cost variable that only has to be large (or small) enough as the worst of what each of its rules needs.
import { positionFrom, positionOf, valueAt, type Domain } from '../../../../expressions/domain.js';
import { Pace, type Steps } from '../../../../expressions/steps.js';
import { dataOf, inputsOf, kindOf, WHOLE_VALUE, type Problem } from '../../../../problem/problem.js';
import { converter, type Factor, type FactorReader } from './factors.js';
import { gradeParts, partsOf, type Parts } from './worst-part.js';

/** Gives nothing unless the term follows one variable strictly, and a costlier value of that never breaks a rule. */
export function* readBoundingVariable(reader: FactorReader, term: number): Steps<Parts | undefined> {
  const { problem } = reader;
  const scale = scaleOf(problem, term);
  if (scale === undefined) return undefined;
  const isAbove = new Uint8Array(problem.nodeCount);
  const pace = new Pace();
  isAbove[scale.variable] = 1;
  for (let node = problem.variableCount; node < problem.nodeCount; node++) {
    for (let edge = problem.firstEdge[node]; edge < problem.firstEdge[node + 1]; edge++)
      isAbove[node] |= isAbove[problem.inputs[edge]];
    if (pace.due(problem.firstEdge[node + 1] - problem.firstEdge[node])) yield;
  }
  const absorbed = new Set(problem.constraints.filter((node) => isAbove[node] === 1));
  if (absorbed.size === 0) return undefined;
  const needs = new Needs(reader, scale, isAbove, absorbed.size === 1);
  const parts: Factor[] = [];
  for (const node of absorbed) {
    const found = (yield* needs.ofComparison(node)) ?? (yield* needs.ofTable(node));
    if (found === undefined) return undefined;
    for (const part of found) parts.push(part);
    if (pace.due(200)) yield;
  }
  return { parts, absorbed, floor: scale.costAt(scale.sign > 0 ? 0 : scale.domain.size - 1), derived: scale };
}

/** How the cost follows from the variable. */
interface Scale {
  readonly variable: number;
  readonly domain: Domain;
  /** 1 if the cost rises with the value, and -1 if it falls. */
  readonly sign: number;
  /** Infinite outside the domain. */
  costAt(position: number): number;
  valueFor(cost: number): number;
}

function scaleOf(problem: Problem, term: number): Scale | undefined {
  const node = problem.costs.nodes[term];
  const weight = problem.costs.weights[term];
  const table = kindOf(problem, node) === 'lookup' ? dataOf(problem, node) : undefined;
  const variable = table === undefined ? node : inputsOf(problem, node)[0];
  if (variable >= problem.variableCount || problem.domains[variable].size < 2) return undefined;
  const domain = problem.domains[variable];
  const slope = table === undefined ? 1 : Math.sign(table[1] - table[0]);
  if (table?.some((value, position) => position > 0 && slope * (value - table[position - 1]) <= 0)) return undefined;
  return {
    variable,
    domain,
    sign: slope * Math.sign(weight),
    costAt: (position) =>
      position < 0 || position >= domain.size ? Infinity : weight * (table?.[position] ?? valueAt(domain, position)),
    valueFor: (cost) => (table === undefined ? cost / weight + 0 : valueAt(domain, table.indexOf(cost / weight))),
  };
}

/** Finds, for each tuple of a rule's other variables, the least cost at which the rule holds. */
class Needs {
  private readonly converters = new Map<string, ReturnType<typeof converter>>();
  private readonly projections = new Map<Float64Array, Map<number, Float64Array | undefined>>();

  constructor(
    private readonly reader: FactorReader,
    private readonly scale: Scale,
    private readonly isAbove: Uint8Array,
    private readonly isOnlyRule: boolean,
  ) {}

  /** A comparison is solved for the variable, whose domain may therefore be wide. */
  *ofComparison(node: number): Steps<Factor[] | undefined> {
    const { reader, scale } = this;
    const { problem } = reader;
    const [sum] = inputsOf(problem, node);
    if (kindOf(problem, node) !== 'within' || kindOf(problem, sum) !== 'linear') return undefined;
    const edges = Array.from(inputsOf(problem, sum), (_, index) => problem.firstEdge[sum] + index);
    const [own, ...more] = edges.filter((edge) => this.isAbove[problem.inputs[edge]] === 1);
    if (more.length > 0 || problem.inputs[own] !== scale.variable || problem.positions[own] !== WHOLE_VALUE)
      return undefined;
    const coefficient = problem.coefficients[own];
    const direction = Math.sign(coefficient) * scale.sign;
    const [least, most] = dataOf(problem, node);
    const [end, farEnd] = direction > 0 ? [least, most] : [most, least];
    if (!Number.isFinite(end) || Math.abs(coefficient) !== 1) return undefined;
    const needed = (rest: number): number => (end - rest) * coefficient;
    const costOf = (rest: number): number => this.costToReach(needed(rest));

    const other = edges.length === 2 ? edges[0] + edges[1] - own : -1;
    if (other >= 0 && problem.positions[other] === WHOLE_VALUE) {
      const [input, factor] = [problem.inputs[other], problem.coefficients[other]];
      const restOf = (value: number): number => dataOf(problem, sum)[0] + factor * value;
      const worse = -direction * factor;
      const mildest = needed(restOf(worse > 0 ? problem.lower[input] : problem.upper[input]));
      // An equation holds at the least cost only if the domain has every value that it may ask for.
      const isExact = this.isOnlyRule && scale.domain.values === undefined && positionOf(scale.domain, mildest) >= 0;
      if (Number.isFinite(farEnd) && !isExact) return undefined;
      return yield* gradeParts(reader, partsOf(problem, input, worse), (value) => costOf(restOf(value)));
    }
    const rest = Number.isFinite(farEnd) ? undefined : yield* reader.read(sum, scale.variable);
    if (rest === undefined) return undefined;
    const key = `${end} ${coefficient}`;
    const convert = this.converters.get(key) ?? converter(costOf);
    this.converters.set(key, convert);
    return [yield* convert(rest)];
  }

  *ofTable(node: number): Steps<Factor[] | undefined> {
    const factor = yield* this.reader.read(node);
    if (factor === undefined) return undefined;
    const { scope } = factor;
    const { variable } = this.scale;
    const stride = scope
      .subarray(scope.indexOf(variable) + 1)
      .reduce((product, later) => product * this.reader.problem.domains[later].size, 1);
    const known = this.projections.get(factor.table) ?? new Map<number, Float64Array | undefined>();
    this.projections.set(factor.table, known);
    if (!known.has(stride)) known.set(stride, yield* this.project(factor.table, stride));
    const table = known.get(stride);
    return table && [{ scope: scope.filter((member) => member !== variable), table }];
  }

  private *project(holds: Float64Array, stride: number): Steps<Float64Array | undefined> {
    const { sign, domain } = this.scale;
    const costs = new Float64Array(holds.length / domain.size).fill(Infinity);
    const pace = new Pace();
    for (let tuple = 0; tuple < costs.length; tuple++) {
      const base = Math.floor(tuple / stride) * stride * domain.size + (tuple % stride);
      for (let rank = 0; rank < domain.size; rank++) {
        const position = sign > 0 ? rank : domain.size - 1 - rank;
        if (holds[base + position * stride] === 1) costs[tuple] = Math.min(costs[tuple], this.scale.costAt(position));
        else if (costs[tuple] < Infinity) return undefined;
      }
      if (pace.due(domain.size)) yield;
    }
    return costs;
  }

  /** The least cost of a value that is `value` or lies on its costly side. */
  private costToReach(value: number): number {
    const { domain, sign } = this.scale;
    return this.scale.costAt(sign > 0 ? positionFrom(domain, value) : positionFrom(domain, value + 1) - 1);
  }
}
