// What the population search needs from a way of making schedules.
import type { Frame } from './frame.js';
import type { Schedule } from './pool.js';

/** Work that yields its steps. */
export type Counted<Result> = Generator<number | void, Result, void>;

export interface Breeder<Member extends Schedule = Schedule> {
  /** How far apart members must be at first. */
  readonly spacing: number;
  /** How many members suit a search of so many steps. */
  poolSize(steps: number): number;
  /** Call it first, and whenever the frame changes. */
  reframe(frame: Frame): void;
  /** A schedule that orders the tasks as `starts` does, as far as precedences allow. */
  adopt(starts: ArrayLike<number>, modes: Int32Array): Counted<Member>;
  sample(): Counted<Member>;
  /** It may give nothing if the child is longer than `limit`. */
  cross(mother: Member, father: Member, limit: number): Counted<Member | undefined>;
  /** Shortens a schedule by local search. It returns early with one that is no longer than `goal`. */
  improve?(schedule: Member, goal: number): Counted<Member>;
}
