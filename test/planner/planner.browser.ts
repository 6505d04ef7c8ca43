// Drives the planner in Chromium. With SCREENSHOTS set to a folder, it saves a picture of each state there.
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { launchPlanner } from '../../bench/browser.js';

let planner: Awaited<ReturnType<typeof launchPlanner>>;
let page: Page;
const complaints: string[] = [];

const cell = (person: number, day: number) => page.locator('#roster tbody tr').nth(person).locator('td').nth(day);
const settled = (view = 'ward', state = 'done') => page.waitForSelector(`#${view}-status[data-state=${state}]`);
const shifts = () => page.locator('#roster tbody td').evaluateAll((cells) => cells.map((each) => each.dataset.shift));
const picture = async (name: string) =>
  process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });

async function choose(person: number, day: number, action: string) {
  await cell(person, day).click();
  await page.getByRole('button', { name: action }).click();
}

beforeAll(async () => {
  planner = await launchPlanner();
  page = await planner.browser.newPage({ viewport: { width: 1280, height: 800 } });
  page.on('pageerror', ({ message }) => complaints.push(message));
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  const response = await page.goto(planner.url);
  expect(response!.headers()['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
  await settled();
});
// A breach of the security policy is logged as an error.
afterEach(() => expect(complaints.splice(0)).toEqual([]));
afterAll(() => planner?.close());

it('solves in a worker, and shows the roster, its cost and its broken wishes', async () => {
  expect(page.workers()).toHaveLength(1);
  expect((await shifts()).filter(Boolean).length).toBeGreaterThan(190);
  const cost = Number(/cost (\d+)/.exec(await page.innerText('#ward-status'))![1]);
  const costs = await page.locator('#wishes b').allInnerTexts();
  expect(costs.reduce((total, text) => total + Number(text), 0)).toBe(cost);
  expect(await page.getAttribute('#ward-chart', 'aria-label')).toMatch(new RegExp(`to ${cost}$`));
  await picture('roster');
});

it('repairs the roster when someone is sick, and marks exactly the cells that changed', async () => {
  const before = await shifts();
  const sick = before.findIndex((shift, index) => index > 6 * 28 + 8 && shift);
  await choose(Math.floor(sick / 28), sick % 28, 'Report sick');
  await settled();
  const after = await shifts();
  const marked = await page
    .locator('#roster tbody td')
    .evaluateAll((cells) => cells.map((each) => each.classList.contains('changed')));
  expect(after[sick]).toBe('');
  expect(marked).toEqual(after.map((shift, index) => shift !== before[index]));
  await picture('sick');
});

it('pins a shift by keyboard alone', async () => {
  await page.focus('#hire button');
  await page.keyboard.press('Tab');
  for (const key of ['Tab', 'Home', ...Array(14).fill('ArrowUp'), 'ArrowDown', 'ArrowRight', 'Enter'])
    await page.keyboard.press(key);
  expect(await page.innerText('#day-title')).toBe('Ben, Tue 2');
  await picture('menu');
  for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  await settled();
  expect(await page.getAttribute(':focus', 'aria-label')).toMatch(/^Ben, Tue 2, Night, pinned/);
});

it('names the clashing rules of an impossible request, and recovers on undo', async () => {
  await choose(1, 2, 'Pin early');
  await settled('ward', 'failed');
  expect((await page.locator('#clash li').allInnerTexts()).sort()).toEqual([
    'Ben is pinned to E on Wed 3',
    'Ben is pinned to N on Tue 2',
    'Ben rests between shifts',
  ]);
  await picture('clash');
  await page.click('#undo');
  await page.waitForSelector('#roster[aria-busy=false]');
  expect(await page.isHidden('#clash')).toBe(true);
});

it('shows a name as text, whatever it holds', async () => {
  const name = '<b>Ann</b> & "co"';
  await page.fill('#hire-name', name);
  await page.keyboard.press('Enter');
  await page.waitForSelector('#roster[aria-busy=false]');
  expect(await page.locator('#roster tbody th').last().textContent()).toBe(name);
  expect(await page.locator('#roster b').count()).toBe(0);
});

it('draws a job shop whose bars do not overlap', async () => {
  await page.getByRole('link', { name: 'Job shop' }).click();
  await settled('shop');
  const bars = await page
    .locator('#gantt rect')
    .evaluateAll((rects) => rects.map((rect) => ['x', 'y', 'width'].map((name) => Number(rect.getAttribute(name)))));
  expect(bars).toHaveLength(140);
  for (const [x, y, width] of bars)
    expect(bars.filter(([left, top]) => top === y && left >= x && left < x + width)).toHaveLength(1);
  await picture('shop');
});
