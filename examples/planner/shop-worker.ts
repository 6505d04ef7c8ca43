// Solves the job shop that it is sent.
import { jobShopModel } from '../job-shop/model.js';
import type { JobShop } from '../job-shop/read.js';
import { SEARCH_MS, type ShopNews } from './messages.js';

const post = (news: ShopNews) => postMessage(news);

async function solve(shop: JobShop): Promise<void> {
  const { model, operations } = jobShopModel(shop);
  const run = model.solve({
    timeLimitMs: SEARCH_MS,
    onProgress: ({ elapsedMs }) => post({ kind: 'progress', elapsedMs }),
  });
  for await (const solution of run) {
    const starts = operations.map((steps) => steps.map(({ start }) => solution.value(start)));
    post({ kind: 'solution', cost: solution.cost, elapsedMs: solution.elapsedMs, starts });
  }
  post({ kind: 'done', isOptimal: (await run.result()).status === 'optimal' });
}

addEventListener('message', ({ data }: MessageEvent<JobShop>) => solve(data).catch(reportError));
