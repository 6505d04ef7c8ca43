// What one host makes of a traveller: all hosts know the same rules, or each has its own.
import { positionOf } from '../../../expressions/domain.js';
import type { Problem } from '../../../problem/problem.js';
import type { Ant } from '../../ants/csaa/swarm.js';
import { toPartialValues } from '../society.js';
import type { Traveller } from './messages.js';

export interface Viewpoint {
  /** Whether each host has rules of its own, and so must see every ant, even if it has no value to add. */
  readonly isPrivate: boolean;
  /** The problem's numbers for variables that are given by their places in a traveller's values. */
  localise(places: readonly number[]): number[];
  /** By variable of this host's problem, with NaN for what has no value yet. */
  read(traveller: Traveller): Float64Array;
  /** The traveller after its walk here. */
  write(traveller: Traveller, ant: Ant): Traveller;
}

export function sharedViewpoint(host: number): Viewpoint {
  return {
    isPrivate: false,
    localise: (places) => [...places],
    read: ({ values }) => Float64Array.from(values, (value) => value ?? NaN),
    write: ({ visits, revisits, isGuided }, { values, score }) => ({
      values: toPartialValues(values),
      costs: [...score.subarray(1)],
      visits: visits.some((visit) => visit.host === host) ? visits : [...visits, { host }],
      revisits,
      isGuided,
    }),
  };
}

/** The host checks its rules itself. All that it adds to a traveller is values, their order, and a total cost. */
export class PrivateViewpoint implements Viewpoint {
  readonly isPrivate = true;
  private readonly variables: Map<number, number>;

  /** `places` has each variable's place in a traveller's values. `watched` are the variables that the rules read. */
  constructor(
    private readonly host: number,
    private readonly problem: Problem,
    private readonly places: readonly number[],
    private readonly watched: readonly number[],
    private readonly revisit: 'all' | 'unchecked',
  ) {
    this.variables = new Map(places.map((place, variable) => [place, variable]));
  }

  localise(places: readonly number[]): number[] {
    return places.map((place) => this.variables.get(place) as number);
  }

  read({ values }: Pick<Traveller, 'values'>): Float64Array {
    return Float64Array.from(this.places, (place, variable) => {
      const value = values[place];
      if (value === null) return NaN;
      if (positionOf(this.problem.domains[variable], value) >= 0) return value;
      throw new Error(`An ant arrived with a value that variable ${place} cannot take.`);
    });
  }

  write(traveller: Traveller, ant: Ant): Traveller {
    const { host, places } = this;
    const values = [...traveller.values];
    ant.values.forEach((value, variable) => Number.isNaN(value) || (values[places[variable]] = value));
    const path = traveller.visits.find((visit) => visit.host === host)?.path ?? ant.path.map((step) => places[step]);
    const visits = traveller.visits.filter((visit) => visit.host !== host);
    visits.push({ host, path, costs: [...ant.score.subarray(1)] });
    const isUnchecked =
      this.revisit === 'all' ? values.includes(null) : this.watched.some((read) => Number.isNaN(ant.values[read]));
    return {
      values,
      costs: Array.from(ant.score.subarray(1), (_, level) =>
        visits.reduce((total, { costs }) => total + (costs?.[level] ?? 0), 0),
      ),
      visits,
      revisits: [...traveller.revisits.filter((other) => other !== host), ...(isUnchecked ? [host] : [])],
      isGuided: false,
    };
  }
}
