import type { Settings } from '../trial.js';

export interface Scenario {
  readonly about: string;
  /** Reports each figure as it is measured. */
  run(settings: Settings, report: (what: string, measured: string) => void): Promise<void>;
}
