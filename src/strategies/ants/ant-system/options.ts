// The options of `antSystem()`, their defaults, and the papers' settings.
import { refuse, requireBoolean } from '../../../expressions/arguments.js';
import { describe } from '../../../expressions/errors.js';
import { ANT_CHECKS, checkExponent, checkOptions, numberIn, oneOf, type AntOptions } from '../checks.js';

/** The options of {@link antSystem}. Where no default is given here, it depends on the model: see docs/ants.md. */
export interface AntSystemOptions extends AntOptions {
  /** Starts from the settings of Masukane and Mizuno's paper of that year. Other options override them. */
  preset?: 'paper2016' | 'paper2018';
  /** Whether each ant borrows from its own best assignment (cAS). Default true. */
  cunning?: boolean;
  /** Whether the worst ants lay a second trail, which repels (ASNEP, cASNEP). Default false. */
  negative?: boolean;
  /** β, the exponent of 1 / (1 + new conflicts). Default 10. */
  beta?: number;
  /** The exponent of 1 / (1 + added cost). Default 2. */
  costBeta?: number;
  /** The exponent of the negative trail. By default it is `alpha`. */
  negativeAlpha?: number;
  /** The least that a trail can be. Default 0.01. */
  trailMin?: number;
  /** The most that a trail can be, and what it starts at. Default 4. */
  trailMax?: number;
  /** As `trailMin`, for the negative trail. By default they are equal. */
  negativeTrailMin?: number;
  /** As `trailMax`, for the negative trail. By default they are equal. */
  negativeTrailMax?: number;
  /** What a worst ant lays: 1 / conflicts (`'inverse'`, 2016, the default) or its conflicts (2018). */
  negativeDeposit?: 'inverse' | 'conflicts';
  /** The share of the variables that a cunning ant borrows, below 1. `'varied'` draws it for each ant. */
  borrow?: number | 'varied';
  /** Whether a cunning ant's assignment also replaces an equally good donor. Default true; the papers' is false. */
  acceptTies?: boolean;
  /** Whether a cunning ant rebuilds variables that share rules, or any at random, as in the papers. */
  rebuild?: 'related' | 'random';
  /** Forgets the trails and donors after so many cycles without progress. Default 200; the papers' is `Infinity`. */
  restartAfter?: number;
}

export type AntSystemSettings = Readonly<Required<Omit<AntSystemOptions, 'preset'>>>;

const DEFAULTS = {
  cunning: true,
  negative: false,
  ants: 8,
  alpha: 2,
  beta: 10,
  costBeta: 2,
  evaporation: 0.02,
  trailMin: 0.01,
  trailMax: 4,
  negativeDeposit: 'inverse',
  borrow: 'varied',
  acceptTies: true,
  rebuild: 'related',
  restartAfter: 200,
  cycles: Infinity,
  polish: false,
} as const;

/** An ant without a donor has only the trails to remember by, so they must tell sooner. */
const WITHOUT_DONORS = { alpha: 4, evaporation: 0.05 } as const;

/** With nothing to guide it but conflicts, a small colony settles too soon. This is the 2018 paper's. */
const WITHOUT_COSTS = { ants: 100, alpha: 5, evaporation: 0.01, borrow: 0.5, rebuild: 'random' } as const;

/** The papers leave the trail bounds and the borrowed share open. */
const PRESETS = {
  paper2016: { ants: 50, cycles: 200, alpha: 1, beta: 5, evaporation: 0.005, negativeDeposit: 'inverse' },
  paper2018: { ants: 100, cycles: 2000, alpha: 5, beta: 10, evaporation: 0.01, negativeDeposit: 'conflicts' },
} as const;
const AS_PRINTED = { borrow: 0.5, acceptTies: false, rebuild: 'random', restartAfter: Infinity } as const;

function checkBorrow(value: unknown, what: string): void {
  if (value === 'varied' || (typeof value === 'number' && value >= 0 && value < 1)) return;
  refuse(
    what,
    `must be "varied" or a share from 0 to below 1, but is ${describe(value)}. Leave an ant something to build.`,
  );
}

function requireOrdered(
  settings: AntSystemSettings,
  min: 'trailMin' | 'negativeTrailMin',
  max: 'trailMax' | 'negativeTrailMax',
): void {
  if (settings[min] <= settings[max]) return;
  refuse(`The option "${min}" of antSystem()`, `is ${settings[min]}, above "${max}" at ${settings[max]}. Lower it.`);
}

export function antSystemSettings(options?: AntSystemOptions, hasCosts = true): AntSystemSettings {
  const checkTrail = numberIn(1e-9, 1e9);
  const checks = {
    ...ANT_CHECKS,
    preset: oneOf(...Object.keys(PRESETS)),
    cunning: requireBoolean,
    negative: requireBoolean,
    beta: checkExponent,
    costBeta: checkExponent,
    negativeAlpha: checkExponent,
    trailMin: checkTrail,
    trailMax: checkTrail,
    negativeTrailMin: checkTrail,
    negativeTrailMax: checkTrail,
    negativeDeposit: oneOf('inverse', 'conflicts'),
    borrow: checkBorrow,
    acceptTies: requireBoolean,
    rebuild: oneOf('related', 'random'),
    restartAfter: ANT_CHECKS.cycles,
  };
  const { preset, ...given } = checkOptions(options, checks, 'antSystem()');
  const suited = !hasCosts && !given.polish ? WITHOUT_COSTS : given.cunning === false ? WITHOUT_DONORS : {};
  const chosen = { ...DEFAULTS, ...suited, ...(preset && { ...AS_PRINTED, ...PRESETS[preset] }), ...given };
  const settings = {
    negativeAlpha: chosen.alpha,
    negativeTrailMin: chosen.trailMin,
    negativeTrailMax: chosen.trailMax,
    ...chosen,
  };
  requireOrdered(settings, 'trailMin', 'trailMax');
  requireOrdered(settings, 'negativeTrailMin', 'negativeTrailMax');
  return settings;
}
