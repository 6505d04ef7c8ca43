// north.mjs
import { Model, party } from 'myrmex';

const model = new Model();
const shifts = model.intVar('relief shifts', 0, 5);
model.soft(3).penalty(shifts.minus(4).abs()).named('two of ours are on leave');
export default party(model, { decides: [shifts] });
