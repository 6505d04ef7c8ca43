// npx tsx examples/project/main.ts [FILE]
import { columns } from '../columns.js';
import { runExample } from '../command.js';
import { readText } from '../input/decode.js';
import { projectModel } from './model.js';
import { readProject } from './read.js';

await runExample({
  sample: () => readProject(readText(new URL('refit.sm', import.meta.url))),
  read: readProject,
  build: projectModel,
  draw(_, { intervals }, solution) {
    const scale = Math.min(1, 80 / solution.cost);
    const rows = intervals.map((interval) => {
      const { start, end } = solution.value(interval);
      const bar = ' '.repeat(Math.round(start * scale)).padEnd(Math.round(end * scale), '#');
      return [interval.name, `${start}-${end}`, bar];
    });
    return columns(rows, '  ');
  },
});
