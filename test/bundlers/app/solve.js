// Solves on workers, with the problem sent as data and then rebuilt from `module`, and logs the outcome.
import { localSearch } from 'myrmex';
import build from './model.js';

async function solveBothWays(module) {
  const outcomes = [];
  for (const hasFunction of [false, true]) {
    const data = { hasFunction };
    const options = { workers: 2, source: { module, data }, strategy: localSearch(), targetCost: 70 };
    const { best, stats } = await build(data).solve(options).result();
    outcomes.push(`cost ${best.cost}, workers ${stats.workers > 0 ? 'used' : 'unused'}, ${stats.workersLost} lost`);
  }
  return outcomes.join('; ');
}

export function solve(module) {
  solveBothWays(module)
    .catch((error) => error.message)
    .then((outcome) => console.log(`outcome: ${outcome}`));
}
