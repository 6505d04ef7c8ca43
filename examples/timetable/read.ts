// Reads curriculum-based course timetables: ITC-2007, track 3 (Di Gaspero, McCollum and Schaerf).
import { linesOf, quote, requireCount, type Line } from '../input/lines.js';
import { Names, Sections } from '../input/sections.js';
import { range } from '../range.js';

export interface Course {
  id: string;
  teacher: string;
  lectures: number;
  minDays: number;
  students: number;
  /** The periods in which it may be taught, counted through the week. */
  open: number[];
}

export interface Timetable {
  days: number;
  periodsPerDay: number;
  courses: Course[];
  rooms: { id: string; seats: number }[];
  /** Courses that share students, by index. */
  curricula: { id: string; courses: number[] }[];
}

const SECTIONS = ['COURSES', 'ROOMS', 'CURRICULA', 'UNAVAILABILITY_CONSTRAINTS', 'END'];

export function readTimetable(text: string): Timetable {
  const lines = linesOf(text);
  const titleOf = (line: Line) => /^(?!NAME)([A-Z_]+) ?[:.]$/.exec(line.text)?.[1];
  const sections = new Sections(lines, titleOf, SECTIONS);
  const header = (key: string, min = 0, max?: number): { line: Line; value: number } => {
    const pattern = new RegExp(`^${key} ?: ?`, 'i');
    const line = sections.head.find(({ text }) => pattern.test(text)) ?? lines[0].fail(`the header lacks "${key}:".`);
    return { line, value: line.parseInteger(line.text.replace(pattern, ''), key, min, max) };
  };
  const table = <Row>(section: string, key: string, read: (line: Line) => Row, min = 0): Row[] => {
    const promise = header(key, min);
    const rows = sections.optional(section).map((line) => line.whole(read));
    requireCount(promise.line, promise.value, rows.length, key.toLowerCase());
    return rows;
  };

  const days = header('Days', 1, 366).value;
  const periodsPerDay = header('Periods_per_day', 1, 288).value;
  const [courseNames, roomNames, curriculumNames] = ['course', 'room', 'curriculum'].map((kind) => new Names(kind));
  const readCourse = (line: Line): Course => ({
    id: courseNames.define(line),
    teacher: line.word('the teacher'),
    lectures: line.integer('the number of lectures', 0, days * periodsPerDay),
    minDays: line.integer('the fewest days'),
    students: line.integer('the number of students'),
    open: range(days * periodsPerDay),
  });
  const courses = table('COURSES', 'Courses', readCourse);
  const readRoom = (line: Line) => ({ id: roomNames.define(line), seats: line.integer('the number of seats') });
  const rooms = table('ROOMS', 'Rooms', readRoom, 1);
  const curricula = table('CURRICULA', 'Curricula', (line) => {
    const id = curriculumNames.define(line);
    const size = line.integer('the number of courses');
    const members = [...new Set(line.rest(() => courseNames.find(line)))];
    requireCount(line, size, members.length, 'different courses');
    return { id, courses: members };
  });
  table('UNAVAILABILITY_CONSTRAINTS', 'Constraints', (line) => {
    const course = courses[courseNames.find(line)];
    const closed =
      line.integer('the day', 0, days - 1) * periodsPerDay + line.integer('the period', 0, periodsPerDay - 1);
    course.open = course.open.filter((period) => period !== closed);
    if (course.open.length === 0) line.fail(`this leaves the course ${quote(course.id)} no period at all.`);
  });
  sections.optional('END')[0]?.fail('nothing may follow "END.".');
  return { days, periodsPerDay, courses, rooms, curricula };
}
