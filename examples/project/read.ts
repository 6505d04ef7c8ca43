// Reads single-mode projects in the format of PSPLIB (Kolisch and Sprecher).
import { linesOf, requireCount, type Line } from '../input/lines.js';
import { Sections } from '../input/sections.js';

export interface Project {
  /** Successors are indices into this list; demands go by resource. */
  tasks: { duration: number; demands: number[]; successors: number[] }[];
  capacities: number[];
}

const [PRECEDENCES, REQUESTS, CAPACITIES] = ['PRECEDENCE RELATIONS', 'REQUESTS/DURATIONS', 'RESOURCEAVAILABILITIES'];

export function readProject(text: string): Project {
  // Rules and column headings say nothing that the order of the fields does not.
  const lines = linesOf(text, { comment: /^([*-]+$|#|jobnr|R ?1\b)/i });
  const titleOf = (line: Line) => /^([A-Z/ ]+?) ?:$/.exec(line.text)?.[1];
  const sections = new Sections(lines, titleOf, ['PROJECT INFORMATION', PRECEDENCES, REQUESTS, CAPACITIES]);
  const unsupported = sections.head.find(({ text }) => /^- ?(nonrenewable|doubly constrained) ?: ?[1-9]/.test(text));
  unsupported?.fail('only renewable resources are supported.');

  const [precedences, requests] = [sections.required(PRECEDENCES), sections.required(REQUESTS)];
  const [limits, extra] = sections.required(CAPACITIES);
  extra?.fail('the capacities belong on one line.');
  const capacities = limits.rest(() => limits.integer('a capacity'));
  const header =
    sections.head.find(({ text }) => /^jobs\b.*:/.test(text)) ?? lines[0].fail('the header lacks "jobs:".');
  const size = header.parseInteger(header.text.replace(/.*: ?/, ''), 'the number of jobs', 1);
  requireCount(header, size, precedences.length, `jobs under ${PRECEDENCES}`);
  requireCount(header, size, requests.length, `jobs under ${REQUESTS}`);

  const tasks = precedences.map((line, index) => {
    const request = requests[index];
    for (const row of [line, request]) {
      if (row.integer('the job') !== index + 1) row.fail(`job ${index + 1} should come here.`);
      if (row.integer('the mode') !== 1) row.fail('only projects with one mode for each job are supported.');
    }
    const promised = line.integer('the number of successors');
    const successors = line.rest(() => line.integer('a successor', 1, size) - 1);
    requireCount(line, promised, successors.length, 'successors');
    return request.whole(() => ({
      duration: request.integer('the duration'),
      demands: capacities.map((_, resource) => request.integer(`the demand for resource ${resource + 1}`)),
      successors,
    }));
  });
  return { tasks, capacities };
}
