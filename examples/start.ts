// `npm start` plans a month for a ward; `npm start -- FILE` plans a roster in Curtois and Qu's format.
import { runExample } from './command.js';
import { drawRoster } from './roster/draw.js';
import { rosterModel } from './roster/model.js';
import { readRoster } from './roster/read.js';
import { ward } from './roster/ward.js';

await runExample({
  sample: ward,
  read: readRoster,
  build: rosterModel,
  draw(roster, { grid }, solution) {
    const shifts = grid.map((row) => row.map((day) => solution.value(day)));
    return drawRoster(roster, shifts);
  },
});
