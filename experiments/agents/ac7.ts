// AC-7 (Bessière, Freuder and Régin), the baseline of the DRAC paper. It never checks a pair whose answer it can infer
// from the other direction.
import { upTo, type BinaryProblem } from './binary-problems.js';

/** One direction of a constraint. Its lists are by value of `variable`. */
class Arc {
  reverse!: Arc;
  /** The values of the other variable that rest on each value. */
  readonly dependants: number[][];
  /** No value of the other variable before this one is both live and a support. */
  readonly resumeAt: number[];

  constructor(
    readonly variable: number,
    readonly allows: (value: number, other: number) => boolean,
    values: number,
  ) {
    this.dependants = upTo(values).map(() => []);
    this.resumeAt = upTo(values).fill(0);
  }
}

export interface Ac7Result {
  /** Absent after a wipe-out. */
  readonly domains: number[][] | undefined;
  readonly checks: number;
  /** The part of `checks` that sought a value's first support on a constraint. */
  readonly startupChecks: number;
}

class Ac7 {
  checks = 0;
  startupChecks = 0;
  readonly domains: Set<number>[];
  private readonly arcs: Arc[];

  constructor(private readonly problem: BinaryProblem) {
    const { variables, values, constraints } = problem;
    this.domains = upTo(variables).map(() => new Set(upTo(values)));
    this.arcs = constraints.flatMap(({ first, second, allows }) => {
      const forth = new Arc(first, (value, other) => allows[value][other], values);
      const back = new Arc(second, (value, other) => allows[other][value], values);
      [forth.reverse, back.reverse] = [back, forth];
      return [forth, back];
    });
  }

  /** Whether no domain is wiped out. Each deletion is propagated before the next value is looked at. */
  run(): boolean {
    for (const arc of this.arcs) {
      for (const value of this.domains[arc.variable]) {
        const before = this.checks;
        const isSupported = this.seek(arc, value);
        this.startupChecks += this.checks - before;
        if (!isSupported && !this.delete(arc.variable, value)) return false;
      }
    }
    return true;
  }

  private delete(firstVariable: number, firstValue: number): boolean {
    const deleted = [[firstVariable, firstValue]];
    this.domains[firstVariable].delete(firstValue);
    for (const [variable, value] of deleted) {
      for (const { reverse, dependants } of this.arcs.filter((arc) => arc.variable === variable)) {
        const domain = this.domains[reverse.variable];
        for (const other of dependants[value]) {
          if (this.domains[variable].size === 0) return false;
          if (!domain.has(other) || this.seek(reverse, other)) continue;
          domain.delete(other);
          if (domain.size === 0) return false;
          deleted.push([reverse.variable, other]);
        }
      }
    }
    return this.domains[firstVariable].size > 0;
  }

  private seek(arc: Arc, value: number): boolean {
    const others = this.domains[arc.reverse.variable];
    const support = arc.dependants[value].find((other) => others.has(other)) ?? this.scan(arc, value, others);
    if (support !== undefined) arc.reverse.dependants[support].push(value);
    return support !== undefined;
  }

  private scan(arc: Arc, value: number, others: Set<number>): number | undefined {
    for (; arc.resumeAt[value] < this.problem.values; arc.resumeAt[value]++) {
      const other = arc.resumeAt[value];
      if (!others.has(other) || arc.reverse.resumeAt[other] > value) continue;
      this.checks++;
      if (arc.allows(value, other)) return other;
    }
    return undefined;
  }
}

export function ac7(problem: BinaryProblem): Ac7Result {
  const solver = new Ac7(problem);
  const domains = solver.run() ? solver.domains.map((domain) => [...domain]) : undefined;
  return { domains, checks: solver.checks, startupChecks: solver.startupChecks };
}
