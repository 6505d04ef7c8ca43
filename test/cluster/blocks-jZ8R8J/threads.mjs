// threads.mjs
import build from './crew.mjs';

const data = { need: 100 };
const source = { module: new URL('./crew.mjs', import.meta.url), data };
const { best } = await build(data).solve({ workers: 2, source, targetCost: 100 }).result();
console.log(best.cost); // → 100
