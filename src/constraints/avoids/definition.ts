// An interval overlaps none of a list of fixed windows. `IntervalVar.avoids` states it.
import { byDistance, type Kind } from '../../engines/kind.js';
import { firstAtLeast } from '../../expressions/domain.js';
import type { Span } from '../../expressions/intervals.js';
import type { Node } from '../../expressions/node.js';

/** The index in `edges` of the start of the first window that ends after `time`; the length if there is none. */
export function firstWindowAfter(edges: Float64Array, time: number): number {
  return firstAtLeast(edges, time + 1) & ~1;
}

/** Inputs: start, duration and presence. Data: the starts and ends of one or more windows, strictly rising. */
export const avoidsKind: Kind = {
  name: 'avoids',
  lower(builder, inputs, { data }: Node<readonly Span[]>) {
    const edges: number[] = [];
    for (const { start, end } of data.filter((window) => window.start < window.end).sort((a, b) => a.start - b.start)) {
      const last = edges.length - 1;
      if (last >= 0 && start <= edges[last]) edges[last] = Math.max(edges[last], end);
      else edges.push(start, end);
    }
    return edges.length === 0 ? builder.constant(1) : builder.add('avoids', inputs, edges);
  },
  ...byDistance((inputs, edges) => {
    if (inputs[2] === 0 || inputs[1] === 0) return 0;
    const end = inputs[0] + inputs[1];
    let distance = 0;
    for (let at = firstWindowAfter(edges, inputs[0]); at < edges.length && edges[at] < end; at += 2) {
      distance += Math.min(end - edges[at], edges[at + 1] - inputs[0]);
    }
    return distance;
  }),
};
