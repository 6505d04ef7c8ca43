// The async iterable that `negotiate` returns.
import { ModelError } from '../../expressions/errors.js';
import type { StoppedBy } from '../clock.js';
import type { Stats } from '../result.js';
import { Mediator, type Agreement } from './mediator.js';
import type { NegotiateOptions } from './options.js';
import type { Party } from './protocol.js';

/** How a negotiation ended. */
export interface NegotiationResult {
  /** `'optimal'` only if no party has costs. Ants cannot prove that there is no agreement. */
  readonly status: 'optimal' | 'feasible' | 'unknown';
  readonly best: Agreement | undefined;
  readonly stoppedBy: StoppedBy;
  readonly stats: Stats;
}

/** Ever better agreements. It starts when first read, and pauses while the loop's body runs. */
export interface Negotiation extends AsyncIterable<Agreement> {
  /** Finishes the negotiation, with or without a loop before it. */
  result(): Promise<NegotiationResult>;
}

function hasLimit({ timeLimitMs, stallLimitMs, maxSteps, targetCost, signal }: NegotiateOptions): boolean {
  const isFinite = [timeLimitMs, stallLimitMs, maxSteps].some((limit) => limit !== undefined && limit < Infinity);
  return isFinite || targetCost !== undefined || signal !== undefined;
}

function resultOf({ best, clock, counters }: Mediator, stoppedBy: StoppedBy): NegotiationResult {
  const status = best === undefined ? 'unknown' : best.costs.length === 0 ? 'optimal' : 'feasible';
  return { status, best, stoppedBy, stats: { ...counters, elapsedMs: clock.elapsedMs, steps: clock.steps } };
}

export function startNegotiation(parties: Readonly<Record<string, Party>>, options: NegotiateOptions): Negotiation {
  let outcome: NegotiationResult | undefined;
  let failure: { readonly thrown: unknown } | undefined;

  async function* proceed(): AsyncGenerator<Agreement, void, void> {
    const mediator = new Mediator(parties, options);
    let stoppedBy: StoppedBy = 'consumer';
    try {
      stoppedBy = yield* mediator.run();
    } catch (thrown) {
      failure = { thrown };
      throw thrown;
    } finally {
      outcome = resultOf(mediator, stoppedBy);
    }
  }

  const agreements = proceed();
  return {
    [Symbol.asyncIterator]: () => agreements,
    async result() {
      if (outcome === undefined && !hasLimit(options)) {
        throw new ModelError(
          'Nothing would stop this negotiation, which cannot tell when it is done. ' +
            'Give negotiate() a timeLimitMs, stallLimitMs, maxSteps, targetCost or signal, or loop over it and break.',
        );
      }
      while (!(await agreements.next()).done);
      if (failure !== undefined) throw failure.thrown;
      return outcome ?? resultOf(new Mediator(parties, options), 'consumer');
    },
  };
}
