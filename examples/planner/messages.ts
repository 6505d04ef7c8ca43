// What the page and its workers say to each other. It is all plain data.
import type { Roster } from '../roster/problem.js';
import type { Point } from './chart.js';

export const SEARCH_MS = 4000;

/** What the planner has said about one person's day: a shift, `'off'` or `'sick'`. */
export interface Mark {
  person: number;
  day: number;
  value: string;
}

/** The page posts its whole state with each change. The first is revision 0. */
export interface WardState {
  roster: Roster;
  marks: Mark[];
}

export type Shifts = (string | null)[][];

export type WardNews = { revision: number } & (
  | ({ kind: 'solution'; shifts: Shifts; wishes: [string, number][] } & Point)
  | { kind: 'progress'; elapsedMs: number }
  | { kind: 'done'; isOptimal: boolean }
  /** `conflict` is absent if no roster was found, but none was ruled out either. */
  | { kind: 'unsolved'; conflict?: readonly string[] }
);

export type ShopNews =
  | ({ kind: 'solution'; starts: number[][] } & Point)
  | { kind: 'progress'; elapsedMs: number }
  | { kind: 'done'; isOptimal: boolean };
