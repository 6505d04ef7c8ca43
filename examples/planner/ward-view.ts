// The ward's view: sends each change to the worker, and shows what comes back.
import { dayName } from '../roster/problem.js';
import { ward } from '../roster/ward.js';
import { drawChart, type Point } from './chart.js';
import { byId, html, oncePerFrame, showFigures, showStatus } from './dom.js';
import { SEARCH_MS, type Shifts, type WardNews, type WardState } from './messages.js';
import { RosterGrid } from './roster-grid.js';

export class WardView {
  private readonly worker = new Worker(new URL('./ward-worker.ts', import.meta.url), { type: 'module' });
  private readonly grid = new RosterGrid(byId('roster'), (person, day) => this.openMenu(person, day));
  private readonly redraw = oncePerFrame(() => this.draw());
  private readonly history: WardState[] = [];
  private state: WardState = { roster: ward(), marks: [] };
  private revision = -1;
  private shifts: Shifts = [];
  /** The roster that was showing at the last change. */
  private before: Shifts = [];
  private wishes: [string, number][] = [];
  private points: Point[] = [];
  private elapsedMs = 0;
  private ending: Extract<WardNews, { kind: 'done' | 'unsolved' }> | undefined;

  constructor() {
    this.worker.onmessage = ({ data }) => this.receive(data);
    this.worker.onerror = ({ message }) => showStatus(byId('ward-status'), 'failed', `The solver stopped: ${message}`);
    byId('undo').onclick = () => this.solve(this.history.pop() ?? this.state);
    const name = byId<HTMLInputElement>('hire-name');
    name.oninput = () => name.setCustomValidity('');
    byId('hire').onsubmit = (event) => {
      event.preventDefault();
      this.hire(name);
    };
    this.solve(this.state);
  }

  private change(changes: Partial<WardState>): void {
    this.history.push(this.state);
    this.solve({ ...this.state, ...changes });
  }

  private solve(state: WardState): void {
    this.state = state;
    this.before = this.shifts;
    this.points = [];
    this.elapsedMs = 0;
    this.ending = undefined;
    this.revision++;
    this.worker.postMessage(state);
    this.draw();
  }

  private receive(news: WardNews): void {
    if (news.revision !== this.revision) return;
    if (news.kind === 'solution') {
      ({ shifts: this.shifts, wishes: this.wishes } = news);
      this.points.push({ elapsedMs: news.elapsedMs, cost: news.cost });
    } else if (news.kind === 'progress') this.elapsedMs = news.elapsedMs;
    else this.ending = news;
    this.redraw();
  }

  private openMenu(person: number, day: number): void {
    const { roster, marks } = this.state;
    if (roster.staff[person].daysOff.includes(day)) return;
    const others = marks.filter((mark) => mark.person !== person || mark.day !== day);
    const menu = byId<HTMLDialogElement>('day-menu');
    byId('day-title').textContent = `${roster.staff[person].id}, ${dayName(day)}`;
    byId('free-day').hidden = others.length === marks.length;
    menu.onsubmit = ({ submitter }) => {
      const { value } = submitter as HTMLButtonElement;
      if (value !== '') this.change({ marks: value === 'free' ? others : [...others, { person, day, value }] });
    };
    menu.showModal();
  }

  private hire(input: HTMLInputElement): void {
    const { roster } = this.state;
    const id = input.value.trim();
    if (id === '' || roster.staff.some((person) => person.id === id)) {
      input.setCustomValidity('Give a name that is not on the roster yet.');
      input.reportValidity();
      return;
    }
    const maxMinutes = 10 * roster.shifts[0].minutes;
    const nurse = {
      id,
      caps: [],
      minMinutes: 0,
      maxMinutes,
      minRun: 1,
      maxRun: 4,
      minRest: 1,
      maxWeekends: 4,
      daysOff: [],
    };
    input.value = '';
    this.change({ roster: { ...roster, staff: [...roster.staff, nurse] } });
  }

  private draw(): void {
    const { ending, points } = this;
    const changes = this.grid.show(this.state, this.shifts, this.before);
    if (this.grid.isBehind) return this.redraw();
    byId('roster').ariaBusy = String(points.length === 0);
    byId<HTMLButtonElement>('undo').disabled = this.history.length === 0;
    showFigures(
      byId('wishes'),
      this.wishes.length > 0 || points.length === 0 ? this.wishes : [['Every wish is met', 0]],
    );
    drawChart(byId('ward-chart'), points, this.elapsedMs, SEARCH_MS);

    const status = byId('ward-status');
    byId('clash').hidden = ending?.kind !== 'unsolved';
    if (ending?.kind === 'unsolved') {
      byId('clash-title').textContent = ending.conflict
        ? 'These rules cannot hold together. Undo the change, or free one of the days.'
        : 'No roster was found in time. Undo the change, or free a pinned day.';
      byId('clash-rules').replaceChildren(...(ending.conflict ?? []).map((name) => html('li', {}, name)));
      showStatus(status, 'failed', 'No roster meets this request');
    } else if (points.length === 0) showStatus(status, 'solving', 'Looking for a roster…');
    else {
      const parts = [
        ending ? (ending.isOptimal ? 'Best possible' : 'Best found') : 'Improving',
        `cost ${points.at(-1)?.cost}`,
      ];
      if (this.before.length > 0) parts.push(`${changes} ${changes === 1 ? 'day' : 'days'} changed`);
      showStatus(status, ending ? 'done' : 'solving', parts.join(' · '));
    }
    // A screen reader announces the outcome, not each improvement.
    status.ariaBusy = String(ending === undefined);
  }
}
