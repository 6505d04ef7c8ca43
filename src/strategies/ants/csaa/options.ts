// The options of `csaa()` that shape one swarm, and their defaults.
import { requireBoolean } from '../../../expressions/arguments.js';
import { ANT_CHECKS, checkExponent, checkOptions, numberIn, type AntOptions, type Check } from '../checks.js';

/** How one swarm of {@link csaa} behaves. */
export interface SwarmOptions extends AntOptions {
  /** β, the exponent of 1 / (1 + added cost): the paper's hill-climbing. Default 2. */
  beta?: number;
  /** What the best ant of a swarm lays on each edge that it walked. Default 1. */
  reward?: number;
  /** What the failed ants of a swarm lay together, if they all fail. Default 0.3. */
  penalty?: number;
  /** How far a trail can go from neutral, either way. Default 20. */
  trailLimit?: number;
  /** Whether all the edges for one value, and all those into one variable, also share a trail. Default true. */
  sharedTrails?: boolean;
  /** How strongly an ant prefers a next variable that shares a hard rule with the present one. Default 20; 0 for not at all. */
  locality?: number;
  /** The fewest swarms without progress after which the trails are cleared. Default 20; `Infinity` for never. */
  restartAfter?: number;
}

/** Plain data. It survives JSON but for the counts that may be infinite. */
export type CsaaSettings = Readonly<Required<SwarmOptions>>;

const DEFAULTS: CsaaSettings = {
  ants: 20,
  alpha: 3,
  beta: 2,
  evaporation: 0.05,
  reward: 1,
  penalty: 0.3,
  trailLimit: 20,
  sharedTrails: true,
  locality: 20,
  restartAfter: 20,
  cycles: Infinity,
  polish: false,
};

export function swarmChecks(): Record<keyof SwarmOptions, Check> {
  const checkAmount = numberIn(0, 1e6);
  return {
    ...ANT_CHECKS,
    beta: checkExponent,
    reward: checkAmount,
    penalty: checkAmount,
    trailLimit: checkAmount,
    sharedTrails: requireBoolean,
    locality: checkAmount,
    restartAfter: ANT_CHECKS.cycles,
  };
}

export function csaaSettings(options?: SwarmOptions): CsaaSettings {
  return { ...DEFAULTS, ...checkOptions(options, swarmChecks(), 'csaa()') };
}
