// The groups of agents that can reach each other. Each group keeps its own rounds.
import { Pace, type Steps } from '../../../expressions/steps.js';

export interface Component {
  readonly variables: readonly number[];
  /** No two of its agents are more links apart than this. */
  readonly reach: number;
}

/** By variable. */
export function* componentsOf(neighbours: readonly Int32Array[]): Steps<Component[]> {
  const components = new Array<Component>(neighbours.length);
  const depths = new Int32Array(neighbours.length).fill(-1);
  const pace = new Pace();
  for (let first = 0; first < neighbours.length; first++) {
    if (depths[first] >= 0) continue;
    const variables = [first];
    depths[first] = 0;
    for (const variable of variables) {
      for (const other of neighbours[variable]) {
        if (depths[other] >= 0) continue;
        depths[other] = depths[variable] + 1;
        variables.push(other);
      }
      if (pace.due(neighbours[variable].length)) yield;
    }
    const component = { variables, reach: Math.min(variables.length - 1, 2 * depths[variables[variables.length - 1]]) };
    for (const variable of variables) components[variable] = component;
  }
  return components;
}
