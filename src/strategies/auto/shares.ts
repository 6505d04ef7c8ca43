// How the portfolio divides its steps. Local search gets whatever the other two do not.
import type { Found } from '../incumbent.js';
import type { SearchContext } from '../search.js';

/** Local search has the run to itself until its first solution, for at most so many steps a variable. */
const HEAD_START = 300;
const LONGEST_HEAD_START = 0.15;
/** A proof is as likely as not for about so many variables, and the chance falls fast beyond. */
const PROVABLE_VARIABLES = 60;
const MOST_FOR_PROOF = 0.8;
const LEAST_FOR_PROOF = 0.01;
/** A proof that has not come in this first part of a limited run seldom will, and the best solutions come last. */
const PROOF_SEASON = 0.3;
const OUT_OF_SEASON = 0.25;
/** With no solution in sight, propagation is the best hope of one, or of showing that there is none. */
const WHILE_UNSOLVED = 0.6;
const LEAST_FOR_LNS = 0.02;
/** Annealing improves on nothing while it is hot, so under a limit the neighbourhoods' gains are partly illusory. */
const MOST_FOR_LNS = { limited: 0.1, unlimited: 0.4 };
/** Where tasks are tied from both sides, neighbourhoods are the main method. They have all of this from that part on. */
const FOR_TIED = { paying: 0.85, idle: 0.5 };
const FULLY_TIED = 0.25;
/** Local search counts as stalled once its last gain lies in this first part of the steps. */
const STALLED_AFTER = 0.25;

export class Shares {
  exact = 0;
  lns = 0;
  private steps = 0;
  private seen: Found | undefined;
  /** When each member last improved on the best. */
  private readonly gainedAt = { local: 0, exact: 0, lns: 0 };
  private readonly provable: number;

  /** `tied` is the part of the tasks that lie on cycles of precedences. */
  constructor(
    private readonly context: SearchContext,
    private readonly tied: number,
  ) {
    const { problem, seat, incumbent } = context;
    // Among several workers, one tries for the proof on behalf of all.
    const duty = seat === undefined ? 1 : seat.index === seat.count - 1 ? seat.count : 0;
    this.provable = duty * (PROVABLE_VARIABLES / problem.domains.filter(({ size }) => size > 1).length) ** 1.5;
    this.seen = incumbent.best;
  }

  review(member: keyof Shares['gainedAt'], steps: number): void {
    const { incumbent, budget, problem } = this.context;
    const { gainedAt } = this;
    this.steps += steps;
    if (incumbent.best !== this.seen) gainedAt[member] = this.steps;
    this.seen = incumbent.best;
    const progress = budget.progress();
    const isStalled = gainedAt.local < STALLED_AFTER * this.steps;
    const forProof =
      this.provable > 0
        ? Math.min(MOST_FOR_PROOF, Math.max(LEAST_FOR_PROOF, this.provable * (isStalled ? 1.5 : 0.3)))
        : 0;
    if (incumbent.best === undefined) {
      const isEarly = this.steps < HEAD_START * problem.variableCount && (progress ?? 0) < LONGEST_HEAD_START;
      this.exact = isEarly || forProof === 0 ? 0 : Math.max(WHILE_UNSOLVED, forProof);
      return;
    }
    const isPaying = gainedAt.lns > Math.max(gainedAt.local, 0.7 * this.steps);
    this.exact = forProof * ((progress ?? 0) > PROOF_SEASON ? OUT_OF_SEASON : 1);
    const usual = isPaying ? MOST_FOR_LNS[progress === undefined ? 'unlimited' : 'limited'] : LEAST_FOR_LNS;
    const forTied = FOR_TIED[gainedAt.lns > 0.7 * this.steps ? 'paying' : 'idle'] * Math.min(1, this.tied / FULLY_TIED);
    this.lns = (1 - this.exact) * Math.max(usual, forTied);
  }
}
