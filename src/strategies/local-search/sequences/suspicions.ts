// Learns which features, known by their hashes, are only ever seen in what users' functions refuse. It may be wrong
// either way: it only steers the search.
import type { Random } from '../../../engines/random.js';

const TABLE_SIZE = 2 ** 18;
/** A feature is suspect once it has been in so many refusals, and in nothing else. */
const SUSPECT = 6;
const ALLOWED = 255;
/** One suspect candidate in so many is tried anyway. */
const RETRY = 64;

export class Suspicions {
  /** By hash: the refusals, or `ALLOWED`. */
  private readonly failures = new Uint8Array(TABLE_SIZE);
  /** The features of the candidate. */
  private readonly keys: number[] = [];
  private keyCount = 0;
  private isRetried = false;

  constructor(private readonly random: Random) {}

  beginCandidate(): void {
    this.keyCount = 0;
    this.isRetried = this.random.below(RETRY) === 0;
  }

  /** Notes a feature of the candidate, and says whether that is reason to pass it over. */
  suspects(hash: number): boolean {
    const key = (this.keys[this.keyCount++] = hash & (TABLE_SIZE - 1));
    return this.failures[key] === SUSPECT && !this.isRetried;
  }

  learn(isAllowed: boolean): void {
    const { failures, keys } = this;
    for (let index = 0; index < this.keyCount; index++) {
      if (isAllowed) failures[keys[index]] = ALLOWED;
      else if (failures[keys[index]] < SUSPECT) failures[keys[index]]++;
    }
  }
}
