// Which variables share a term, and so which agents must talk.
import { refuse } from '../../../expressions/arguments.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import type { Terms } from './terms.js';

const MOST_LINKS = 2_000_000;

/** `links` counts each pair of agents once. */
export function requireFewLinks(links: number, caller: string): void {
  if (links <= MOST_LINKS) return;
  refuse(
    `The model is too large for ${caller}:`,
    `over ${MOST_LINKS} pairs of variables would have to exchange values. Use auto(), or split its widest rules.`,
  );
}

export const pairsAmong = (count: number): number => (count * (count - 1)) / 2;

/** By variable, in rising order. The variables of `clique` are all linked besides. */
export function* neighboursOf(terms: Terms, caller: string, clique: readonly number[] = []): Steps<Int32Array[]> {
  const { all, byVariable } = terms;
  const widest = all.reduce((most, { scope }) => Math.max(most, scope.length), clique.length);
  requireFewLinks(pairsAmong(widest), caller);
  const members = new Set(clique);
  const seenBy = new Int32Array(byVariable.length).fill(-1);
  const neighbours: Int32Array[] = [];
  const pace = new Pace();
  let ends = 0;
  for (let variable = 0; variable < byVariable.length; variable++) {
    const found: number[] = [];
    const scopes = byVariable[variable].map(({ scope }) => scope);
    if (members.has(variable)) scopes.push(clique);
    seenBy[variable] = variable;
    for (const scope of scopes) {
      for (const other of scope) {
        if (seenBy[other] !== variable) found.push(other);
        seenBy[other] = variable;
      }
      if (pace.due(scope.length)) yield;
    }
    requireFewLinks((ends += found.length) / 2, caller);
    neighbours.push(new Int32Array(found).sort());
    if (pace.due(32)) yield;
  }
  return neighbours;
}
