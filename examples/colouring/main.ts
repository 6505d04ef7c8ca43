// npx tsx examples/colouring/main.ts [FILE]
import { columns } from '../columns.js';
import { runExample } from '../command.js';
import { readText } from '../input/decode.js';
import { range } from '../range.js';
import { colouringModel } from './model.js';
import { readGraph } from './read.js';

await runExample({
  sample: () => readGraph(readText(new URL('masts.col', import.meta.url))),
  read: readGraph,
  build: colouringModel,
  draw(_, { colours }, solution) {
    const members = range(solution.cost).map((): number[] => []);
    colours.forEach((colour, vertex) => members[solution.value(colour)].push(vertex + 1));
    return columns(members.map((vertices, colour) => [`colour ${colour + 1}:`, vertices.join(' ')]));
  },
});
