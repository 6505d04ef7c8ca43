// Reads job shops in the standard format of JSPLIB: the size, then each job as pairs of machine and duration.
import { linesOf, requireCount } from '../input/lines.js';

export interface JobShop {
  machines: number;
  /** Each job's operations, in order. Machines count from 0. */
  jobs: { machine: number; duration: number }[][];
}

export function readJobShop(text: string): JobShop {
  const [header, ...rows] = linesOf(text);
  const [size, machines] = header.whole(() => [
    header.integer('the number of jobs', 1),
    header.integer('the number of machines', 1),
  ]);
  const jobs = rows.map((line) => {
    const job = line.rest(() => ({
      machine: line.integer('a machine', 0, machines - 1),
      duration: line.integer('a duration'),
    }));
    if (job.length !== machines) line.fail(`a job has ${machines} operations, but this one has ${job.length}.`);
    return job;
  });
  requireCount(header, size, jobs.length, 'jobs');
  return { machines, jobs };
}
