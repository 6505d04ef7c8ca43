// npx tsx examples/job-shop/main.ts [FILE]
import { columns } from '../columns.js';
import { runExample } from '../command.js';
import { readText } from '../input/decode.js';
import { jobShopModel } from './model.js';
import { readJobShop } from './read.js';

await runExample({
  sample: () => readJobShop(readText(new URL('workshop.txt', import.meta.url))),
  read: readJobShop,
  build: jobShopModel,
  draw({ jobs }, { operations }, solution) {
    const rows = operations.map((steps, job) => [
      `job ${job}`,
      ...steps.map(
        ({ start, end }, step) => `m${jobs[job][step].machine} ${solution.value(start)}-${solution.value(end)}`,
      ),
    ]);
    return columns(rows, '  ');
  },
});
