// Solves generated shops and projects with side rules, with default options. Build the package first.
//
//   npx tsx bench/shops.ts [NAME…] [--seconds 10] [--seeds 1]
import { parseArgs } from 'node:util';
import { generateShop, RECIPES } from './shops-data.js';
import { shopModel } from './shops-model.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: 'string', default: '10' }, seeds: { type: 'string', default: '1' } },
});
const unknown = positionals.find((name) => !Object.hasOwn(RECIPES, name));
if (unknown !== undefined) {
  console.error(`There is no shop "${unknown}". Choose from: ${Object.keys(RECIPES).join(', ')}.`);
  process.exit(1);
}

console.log('| Shop | Operations | First solution | Bound | Cost by seed |\n|---|---|---|---|---|');
for (const name of positionals.length > 0 ? positionals : Object.keys(RECIPES)) {
  const shop = generateShop(RECIPES[name], name);
  const costs: string[] = [];
  let firstMs: number | undefined;
  let bound: number | undefined;
  for (let seed = 1; seed <= Number(options.seeds); seed++) {
    const run = shopModel(shop).solve({ timeLimitMs: 1000 * Number(options.seconds), seed });
    for await (const solution of run) firstMs ??= solution.elapsedMs;
    const result = await run.result();
    costs.push(`${result.best?.cost ?? 'none'}${result.status === 'optimal' ? ' (optimal)' : ''}`);
    bound = result.bound;
  }
  const first = firstMs === undefined ? 'none' : `${Math.round(firstMs)} ms`;
  console.log(`| ${name} | ${shop.operations.length} | ${first} | ${bound} | ${costs.join(', ')} |`);
}
