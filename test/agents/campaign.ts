// The long checks of DIBT and DRAC: npx tsx test/agents/campaign.ts [DIBT problems] [DRAC problems]
import { dibtTrial, dracTrial } from './trials.js';

const [dibtCount = 100_000, dracCount = 10_000] = process.argv.slice(2).map(Number);

let solvable = 0;
for (let seed = 0; seed < dibtCount; seed++) solvable += +dibtTrial(seed);
console.log(`DIBT ended and agreed with exhaustive search on ${dibtCount} problems, ${solvable} of them solvable.`);

let consistent = 0;
for (let seed = 0; seed < dracCount; seed++) consistent += +(await dracTrial(seed));
console.log(`DRAC left the plain fixpoint's domains on ${dracCount} problems, ${consistent} of them consistent.`);
