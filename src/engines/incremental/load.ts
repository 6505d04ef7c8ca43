// Computes every cell from scratch.
import { CALL_WORK, Pace, type Steps } from '../../expressions/steps.js';
import { CellDetail, CellNumber, respond, Response, Stride, type Layout } from './layout.js';

export function* loadCells(layout: Layout, values: Float64Array, positions: Int32Array): Steps {
  const { numbers, details, responses, firstSlot, entries, slopes, watchers, links, trackers, trackerInputs } = layout;
  const inputsOf = (at: number): Float64Array => trackerInputs[details[at + CellDetail.Response] >> 2];
  const pace = new Pace();
  layout.constants.forEach((constant, cell) => (numbers[Stride.Cell * cell + CellNumber.Sum] = constant));
  for (let variable = 0; variable < values.length; variable++) {
    const [value, position] = [values[variable], positions[variable]];
    if (firstSlot[variable] >= 0) {
      const key = 2 * (firstSlot[variable] + position);
      for (let entry = entries.first[key]; entry < entries.first[key + 2]; entry++)
        numbers[entries.targets[entry]] += entries.amounts[entry];
    }
    for (let slope = slopes.first[2 * variable]; slope < slopes.first[2 * variable + 2]; slope++) {
      numbers[slopes.targets[slope]] += slopes.amounts[slope] * value + slopes.perPosition[slope] * position;
    }
    for (let watcher = watchers.first[2 * variable]; watcher < watchers.first[2 * variable + 2]; watcher++) {
      const at = Stride.Watcher * watcher;
      const table = watchers.items[at + 2];
      inputsOf(watchers.items[at])[watchers.items[at + 1]] = table < 0 ? value : responses[table + position];
    }
    if (pace.due(16)) yield;
  }
  for (const cell of layout.order) {
    const at = Stride.Cell * cell;
    const response = details[at + CellDetail.Response];
    const tracker = (response & 3) === Response.Tracker ? trackers[response >> 2] : undefined;
    tracker?.reset?.();
    const output = tracker?.output() ?? respond(responses, response, numbers[at + CellNumber.Sum]);
    numbers[at + CellNumber.Output] = output;
    for (
      let link = details[at + CellDetail.FirstLink];
      link < details[at + Stride.Cell + CellDetail.FirstLink];
      link++
    ) {
      const target = links.targets[link];
      if (target >= 0) numbers[target + CellNumber.Sum] += output * links.amounts[link];
      else inputsOf(~target)[links.amounts[link]] = output;
    }
    if (pace.due(tracker === undefined ? 4 : CALL_WORK)) yield;
  }
}
