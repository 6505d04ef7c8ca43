// Random models against brute force, for as long as you like. A model is known by its seed, and shard K of N takes the
// Kth of N equal ranges of seeds, so that shards can run side by side.
import { parseArgs } from 'node:util';
import { campaignModel, shopTrial, trial } from './exact/support/trial.js';
import { mediumTrial } from './support/medium-trial.js';
import { watchSeeds } from './support/watchdog.js';

const USAGE = 'Usage: npm run campaign -- [--count 200000] [--first SEED] [--shard K/N] [--medium]';
const SEEDS_PER_SHOP = 25;

function readSeeds() {
  const text = (fallback) => ({ type: 'string', default: fallback }) as const;
  const { values } = parseArgs({
    options: { count: text('200000'), first: text('0'), shard: text('1/1'), medium: { type: 'boolean' } },
  });
  for (const name of ['count', 'first'])
    if (!/^\d{1,15}$/.test(values[name])) throw new Error(`--${name} takes a whole number, not "${values[name]}".`);
  const [shard, shards] = /^(\d+)\/(\d+)$/.exec(values.shard)?.slice(1).map(Number) ?? [];
  if (!(shard >= 1 && shard <= shards)) throw new Error(`--shard takes a part such as 2/8, not "${values.shard}".`);
  const [from, to] = [shard - 1, shard].map((edge) => +values.first + Math.floor((+values.count * edge) / shards));
  if (from === to) throw new Error('That leaves no model to try. Raise --count.');
  return [from, to, values.medium];
}

async function campaign(from, to, isMedium) {
  const checked = {};
  const tally = (counts) =>
    Object.keys(counts).forEach((name) => (checked[name] = (checked[name] ?? 0) + counts[name]));
  const begin = watchSeeds();
  let faults = 0;
  for (let seed = from; seed < to; seed++) {
    try {
      begin(seed);
      tally(await (isMedium ? mediumTrial(seed) : trial(campaignModel(seed))));
      if (!isMedium && seed % SEEDS_PER_SHOP === 0) tally(shopTrial(seed));
    } catch (error) {
      faults++;
      console.error(
        `${error.message}\nTo repeat it: npm run campaign -- --first ${seed} --count 1${isMedium ? ' --medium' : ''}`,
      );
    }
    const done = seed + 1 - from;
    if (done % 5000 === 0 || seed + 1 === to)
      console.log(`Seeds ${from} to ${seed}: ${done} models, ${faults} faults, ${Math.round(process.uptime())} s`);
  }
  console.log(isMedium ? 'Runs by status:' : 'Explanations checked:', JSON.stringify(checked));
  return faults;
}

let seeds;
try {
  seeds = readSeeds();
} catch (error) {
  console.error(`${error.message}\n${USAGE}`);
  process.exit(2);
}
process.exitCode = (await campaign(...seeds)) === 0 ? 0 : 1;
