// The options `workers` and `source`: their checks, and the crew that they stand for.
import { refuse, requireOptions } from '../../expressions/arguments.js';
import { describe } from '../../expressions/errors.js';
import { engineOf } from '../../strategies/strategy.js';
import type { SolveOptions } from '../options.js';
import { ThreadPool } from '../threads/pool.js';
import type { Cluster, Crew, Source } from './crew.js';

const MOST_THREADS = 256;

export function requireWorkers(workers: number | Cluster, what: string): void {
  if (
    typeof workers === 'number' ? Number.isInteger(workers) && workers >= 0 && workers <= MOST_THREADS : workers?.crew
  )
    return;
  refuse(what, `must be a number of threads from 0 to ${MOST_THREADS}, or a cluster(), but is ${describe(workers)}.`);
}

export function requireSource(source: Source, what: string): void {
  const { module } = requireOptions(source, ['module', 'data'], `The fields of "source"`);
  if (typeof module === 'string' || typeof module?.href === 'string') return;
  refuse(what, `needs a "module", but that is ${describe(module)}. Write new URL('./model.js', import.meta.url).`);
}

/** The checks that span several options. */
export function requireWorkable({ workers, strategy, source }: SolveOptions): void {
  if (!workers) return;
  if (strategy !== undefined && engineOf(strategy) === undefined) {
    refuse(
      `Strategy "${strategy.name}"`,
      'is a function of your own, which cannot be sent to workers. Leave "workers" out, or use a built-in strategy.',
    );
  }
  if (typeof workers === 'number' && source !== undefined && !/^([a-z][a-z\d+.-]+:|\/)/i.test(String(source.module))) {
    refuse(
      'The "module" of "source"',
      `must be a full URL, but is ${describe(source.module)}. Write new URL('./model.js', import.meta.url).`,
    );
  }
}

export function crewFor({ workers, source }: SolveOptions): Crew | undefined {
  if (typeof workers === 'object') return workers.crew;
  return workers ? new ThreadPool(workers, source !== undefined) : undefined;
}
