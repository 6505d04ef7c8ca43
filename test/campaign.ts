// Random models against brute force, for as long as you like: `npm run campaign -- [count] [first seed]`.
import { campaignModel, trial } from './exact/support/trial.js';

const [count = 200_000, first = 0] = process.argv.slice(2).map(Number);
if (![count, first].every((number) => Number.isSafeInteger(number) && number >= 0)) {
  console.error('Usage: npm run campaign -- [count] [first seed]');
  process.exit(2);
}

const checked = {};
let faults = 0;
for (let done = 1; done <= count; done++) {
  try {
    for (const [name, times] of Object.entries(await trial(campaignModel(first + done - 1))))
      checked[name] = (checked[name] ?? 0) + times;
  } catch (error) {
    faults++;
    console.error(error.message);
  }
  if (done % 10_000 === 0 || done === count)
    console.log(`${done} models, ${faults} faults, ${Math.round(process.uptime())} s`);
}
console.log('Explanations checked:', checked);
process.exitCode = faults === 0 ? 0 : 1;
