// A roster as a text grid, four weeks at a time.
import { columns } from '../columns.js';
import { range } from '../range.js';
import { WEEKDAYS, type Roster } from './problem.js';

const DAYS_A_PAGE = 28;

export function drawRoster({ days, staff }: Roster, shifts: readonly (string | null)[][]): string {
  const pages = range(Math.ceil(days / DAYS_A_PAGE)).map((page) => {
    const shown = range(days).slice(page * DAYS_A_PAGE, (page + 1) * DAYS_A_PAGE);
    const row = (title: string, cell: (day: number) => string) => [
      title,
      ...shown.flatMap((day) => (day % 7 === 0 ? ['|', cell(day)] : [cell(day)])),
    ];
    return columns([
      row('', (day) => WEEKDAYS[day % 7].slice(0, 2)),
      row('', (day) => String(day + 1)),
      ...staff.map(({ id, daysOff }, person) =>
        row(id, (day) => shifts[person][day] ?? (daysOff.includes(day) ? '~' : '.')),
      ),
    ]);
  });
  return `${pages.join('\n\n')}\n\n. day off   ~ leave`;
}
