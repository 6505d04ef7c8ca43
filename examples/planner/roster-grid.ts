// The roster as a table that works by mouse and by keyboard.
import { range } from '../range.js';
import { dayName, WEEKDAYS, type Roster } from '../roster/problem.js';
import { html } from './dom.js';
import type { Shifts, WardState } from './messages.js';

const SHIFT_NAMES: Record<string, string> = { E: 'Early', L: 'Late', N: 'Night' };
const ARROWS: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

/** Laying out a whole new roster in one frame would hold the page up. */
const CELLS_A_FRAME = 80;

export class RosterGrid {
  /** Whether some cells wait for the next call of `show`. */
  isBehind = false;
  private roster: Roster | undefined;
  private cells: HTMLElement[][] = [];
  /** By shift and day. */
  private totals: HTMLElement[][] = [];
  /** The one cell that the Tab key reaches. */
  private active: HTMLElement | undefined;

  constructor(
    private readonly table: HTMLElement,
    private readonly onChoose: (person: number, day: number) => void,
  ) {}

  /** Marks the cells that differ from `before`, and returns how many do. */
  show({ roster, marks }: WardState, shifts: Shifts, before: Shifts): number {
    if (roster !== this.roster) this.layOut(roster);
    let [changes, outdated] = [0, 0];
    this.cells.forEach((row, person) =>
      row.forEach((cell, day) => {
        const mark = marks.find((entry) => entry.person === person && entry.day === day)?.value;
        const solved = shifts[person]?.[day] ?? null;
        const shift = mark === undefined ? solved : mark in SHIFT_NAMES ? mark : null;
        const flags = {
          leave: roster.staff[person].daysOff.includes(day),
          sick: mark === 'sick',
          pinned: mark !== undefined && mark !== 'sick',
          changed: before.length > 0 && solved !== (before[person]?.[day] ?? null),
        };
        const states = Object.entries(flags).flatMap(([name, holds]) => (holds ? [name] : []));
        const label = [roster.staff[person].id, dayName(day), shift ? SHIFT_NAMES[shift] : 'off', ...states].join(', ');
        if (flags.changed) changes++;
        if (cell.ariaLabel === label || (shifts.length > 0 && ++outdated > CELLS_A_FRAME)) return;
        Object.assign(cell, { ariaLabel: label, className: states.join(' '), textContent: flags.sick ? 'S' : shift });
        cell.dataset.shift = shift ?? '';
      }),
    );
    this.isBehind = outdated > CELLS_A_FRAME;
    if (shifts.length > 0 && !this.isBehind) this.showCover(roster, shifts);
    return changes;
  }

  private showCover({ cover, shifts: kinds }: Roster, shifts: Shifts): void {
    for (const { day, shift, need } of cover) {
      const staffed = shifts.filter((row) => row[day] === shift).length;
      const cell = this.totals[kinds.findIndex(({ id }) => id === shift)][day];
      const textContent = `${staffed}/${need}`;
      if (cell.textContent !== textContent)
        Object.assign(cell, { textContent, className: staffed < need ? 'short' : '' });
    }
  }

  private layOut(roster: Roster): void {
    const days = range(roster.days);
    const row = (title: string, cells: HTMLElement[]) =>
      html('tr', {}, html('th', { scope: 'row', title }, title), ...cells);
    const heads = days.map((day) =>
      html('th', { scope: 'col', class: day % 7 > 4 ? 'weekend' : '' }, `${WEEKDAYS[day % 7]}\n${day + 1}`),
    );
    this.roster = roster;
    this.cells = roster.staff.map((_, person) => days.map((day) => this.createCell(person, day)));
    this.totals = roster.shifts.map(() => days.map(() => html('td')));
    this.table.replaceChildren(
      html('thead', {}, row('', heads)),
      html('tbody', {}, ...roster.staff.map(({ id }, person) => row(id, this.cells[person]))),
      html('tfoot', {}, ...roster.shifts.map(({ id }, shift) => row(`${SHIFT_NAMES[id]} cover`, this.totals[shift]))),
    );
    this.activate(this.cells[0][0]);
  }

  private createCell(person: number, day: number): HTMLElement {
    const cell = html('td', { tabindex: -1 });
    const nearest = <Item>(items: Item[], index: number) => items[Math.max(0, Math.min(items.length - 1, index))];
    cell.addEventListener('focus', () => this.activate(cell));
    cell.addEventListener('click', () => this.onChoose(person, day));
    cell.addEventListener('keydown', (event) => {
      const arrow = ARROWS[event.key];
      if (arrow) nearest(nearest(this.cells, person + arrow[0]), day + arrow[1]).focus();
      else if (event.key === 'Enter' || event.key === ' ') this.onChoose(person, day);
      else return;
      event.preventDefault();
    });
    return cell;
  }

  private activate(cell: HTMLElement): void {
    if (this.active) this.active.tabIndex = -1;
    cell.tabIndex = 0;
    this.active = cell;
  }
}
