// npx tsx examples/timetable/main.ts [FILE]
import { columns } from '../columns.js';
import { runExample } from '../command.js';
import { readText } from '../input/decode.js';
import { range } from '../range.js';
import { timetableModel } from './model.js';
import { readTimetable } from './read.js';

await runExample({
  sample: () => readTimetable(readText(new URL('faculty.ctt', import.meta.url))),
  read: readTimetable,
  build: timetableModel,
  draw({ days, periodsPerDay, courses, rooms }, { lectures }, solution) {
    const cells = range(days * periodsPerDay).map(() => rooms.map(() => '.'));
    lectures.forEach((own, course) => {
      for (const { period, room } of own) cells[solution.value(period)][solution.value(room)] = courses[course].id;
    });
    const title = (period: number) =>
      `day ${Math.floor(period / periodsPerDay) + 1}, period ${(period % periodsPerDay) + 1}`;
    return columns([['', ...rooms.map(({ id }) => id)], ...cells.map((row, period) => [title(period), ...row])], '  ');
  },
});
