// The checking mode: a solver that verifies every explanation as it is given. The premises must hold, and no values
// that meet them and the propagator's relation may break the conclusion. Few values are all tried, and many sampled.
import alea from 'seedrandom/lib/alea.js';
import { Premises } from '../../../src/engines/propagation/lists.js';
import { Solver } from '../../../src/engines/propagation/solver.js';
import { BY_BROKEN_DIFFERENCE, BY_DIFFERENCE } from '../../../src/engines/propagation/trail.js';
import { positionOf, valueAt } from '../../../src/expressions/domain.js';
import { differenceRelation, RELATIONS } from './relations.js';

const MOST_TUPLES = 300;

function* tuplesOf(ranges, random) {
  const count = ranges.reduce((product, [least, most]) => product * Math.max(0, most - least + 1), 1);
  for (let tuple = 0; tuple < Math.min(count, MOST_TUPLES); tuple++) {
    let rest = tuple;
    yield ranges.map(([least, most]) => {
      const size = most - least + 1;
      if (count > MOST_TUPLES) return [least, most][Math.floor(3 * random())] ?? least + Math.floor(random() * size);
      const value = least + (rest % size);
      rest = Math.floor(rest / size);
      return value;
    });
  }
}

export class CheckedSolver extends Solver {
  /** By the name of the propagator's class. */
  checked = {};
  private given = [];
  private readonly random = alea('checks');

  override because(view, bound) {
    this.given.push([view, bound]);
    super.because(view, bound);
  }

  override imply(view, bound) {
    this.checkPropagator(this.running, this.given.splice(0), view, bound, this.trail.size);
    return super.imply(view, bound);
  }

  override implyLazily(view, bound, detail) {
    if (bound > this.trail.lower[view]) {
      const possible = Math.min(bound, this.trail.upper(view) + 1);
      const premises = this.premisesOf(this.running, detail, possible, this.trail.size);
      this.checkPropagator(this.running, premises, view, possible, this.trail.size);
    }
    return super.implyLazily(view, bound, detail);
  }

  /** Analysis asks later, and for weaker bounds. */
  override explain(reason, detail, bound, moment, into) {
    const view = moment < this.trail.size ? this.trail.views[moment] : this.trail.failure.view;
    const premises = this.premisesOf(reason, detail, bound, moment);
    if (reason >= 0) this.checkPropagator(reason, premises, view, bound, moment);
    else if (reason === BY_DIFFERENCE || reason === BY_BROKEN_DIFFERENCE) {
      const { guards, from, to, gaps } = this.differences;
      this.check(
        'Difference',
        differenceRelation(guards[detail], from[detail], to[detail], gaps[detail]),
        premises,
        view,
        bound,
        moment,
      );
    } else this.checkTimes('Clause', premises, moment);
    super.explain(reason, detail, bound, moment, into);
  }

  /** The arcs that a cycle's guards switch on must hold a cycle of positive length, which Bellman and Ford find. */
  override explainConflict(into) {
    const { cycle, guards, from, to, gaps } = this.differences;
    if (cycle.length > 0) {
      this.checked.Cycle = (this.checked.Cycle ?? 0) + 1;
      this.checkTimes(
        'Cycle',
        cycle.map((guard) => [guard, 1]),
        this.trail.size,
      );
      const arcs = [...guards.keys()].filter((arc) => cycle.includes(guards[arc]));
      const reach = new Float64Array(this.trail.lower.length);
      const rises = (arc) => reach[to[arc]] < reach[from[arc]] + gaps[arc];
      for (let round = 0; round < 2 * this.variables.length; round++)
        for (const arc of arcs) if (rises(arc)) reach[to[arc]] = reach[from[arc]] + gaps[arc];
      if (!arcs.some(rises)) throw new Error(`The guards ${cycle} close no cycle.`);
    }
    super.explainConflict(into);
  }

  private premisesOf(reason, detail, bound, moment) {
    const into = new Premises();
    super.explain(reason, detail, bound, moment, into);
    return Array.from({ length: into.size }, (_, at) => [into.views[at], into.bounds[at]]);
  }

  private checkPropagator(index, premises, view, bound, moment) {
    const propagator = this.propagators[index];
    this.check(
      propagator.constructor.name,
      RELATIONS.get(propagator.constructor)!(propagator),
      premises,
      view,
      bound,
      moment,
    );
  }

  private checkTimes(name, premises, moment) {
    const late = premises.find(([view, bound]) => this.trail.lowerBefore(view, moment) < bound);
    if (late) throw new Error(`${name} gave the premise ${late}, which did not hold.`);
  }

  private check(name, { views, cases = [], holds }, premises, view, bound, moment) {
    this.checked[name] = (this.checked[name] ?? 0) + 1;
    this.checkTimes(name, premises, moment);
    const claims = [...premises, [view ^ 1, 2 - bound]];
    const variables = [...new Set<number>(views.map((own) => own & ~1))];
    // What the root has settled needs no premise.
    const settled = (own) => this.trail.lowerBefore(own, this.trail.level === 0 ? moment : this.trail.levelStarts[1]);
    const floor = (own) =>
      Math.max(settled(own), ...claims.map(([other, least]) => (other === own ? least : -Infinity)));
    for (const tuple of tuplesOf(
      variables.map((own) => [floor(own), 1 - floor(own ^ 1)]),
      this.random,
    )) {
      const values = new Map(variables.map((own, index) => [own, tuple[index] + 0]));
      const of = (own) => ((own & 1) === 0 ? values.get(own) : 1 - values.get(own ^ 1));
      const isCoherent = cases.every(([own, { domain, conditions }]) => {
        if (positionOf(domain, of(own)) < 0) return false;
        return conditions.every((condition, position) => {
          const truth = +(of(own) === valueAt(domain, position));
          if (!values.has(condition & ~1)) values.set(condition & ~1, truth ^ (condition & 1));
          return of(condition) === truth && truth >= settled(condition) && 1 - truth >= settled(condition ^ 1);
        });
      });
      if (isCoherent && claims.every(([own, least]) => !(of(own) < least)) && holds(of))
        throw new Error(
          `${name} said that ${JSON.stringify(premises)} imply ${[view, bound]}, but see ${JSON.stringify([...values])}.`,
        );
    }
  }
}
