// What an experiment is, and what it is given to report with.

/** A measured value with the ends of its 95% interval. */
export interface Estimate {
  y: number;
  low: number;
  high: number;
}

export interface Point extends Estimate {
  series: string;
  x: number;
}

export interface Chart {
  title: string;
  /** The axes' labels. */
  x: string;
  y: string;
  points: readonly Point[];
  logX?: boolean;
  logY?: boolean;
}

export interface Lab {
  /** Whether to use few runs, so that the whole list takes about a minute. */
  readonly quick: boolean;
  /** Multiplies the number of runs, for narrower intervals. */
  readonly scale: number;
  /** Notes that one run is done. */
  tick(): void;
  /** The first row's keys are the column titles. */
  table(title: string, rows: readonly Record<string, string | number>[]): void;
  /** Writes `file`, an SVG, to the output folder. */
  plot(file: string, chart: Chart): void;
}

export interface Experiment {
  /** What selects it on the command line. */
  readonly name: string;
  readonly title: string;
  /** How many times it will call `tick`. */
  runs(quick: boolean, scale: number): number;
  run(lab: Lab): Promise<void>;
}
