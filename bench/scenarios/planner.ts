// The browser planner: how soon it shows a roster, and whether the page stays responsive.
import { spread } from '../figures.js';
import type { Scenario } from './scenario.js';

/** Runs in the page. The browser reports only tasks of 50 ms or more. */
const OBSERVE = `
  window.seen = { tasks: [] };
  new PerformanceObserver((list) => seen.tasks.push(...list.getEntries().map(({ startTime, duration }) => ({ startTime, duration }))))
    .observe({ type: 'longtask' });
  new MutationObserver(() => {
    if (document.querySelector('#roster[aria-busy=false]')) seen.firstMs ??= performance.now();
  }).observe(document, { subtree: true, attributeFilter: ['aria-busy'] });`;

interface Seen {
  firstMs: number;
  tasks: { startTime: number; duration: number }[];
}

export const planner: Scenario = {
  about: 'the first roster and long main-thread tasks in the browser planner (needs Chromium)',
  async run({ seeds }, report) {
    const { browser, url, close } = await (await import('../browser.js')).launchPlanner();
    const loads: Seen[] = [];
    try {
      while (loads.length < seeds.length) {
        const page = await browser.newPage();
        await page.addInitScript(OBSERVE);
        await page.goto(url);
        await page.waitForSelector('#ward-status[data-state=done]');
        loads.push(await page.evaluate<Seen>('seen'));
        await page.close();
      }
    } finally {
      await close();
    }
    report(
      'Planner: navigation to first roster',
      spread(
        loads.map(({ firstMs }) => firstMs),
        ' ms',
      ),
    );
    for (const when of ['before', 'after']) {
      const long = loads.flatMap(({ tasks, firstMs }) =>
        tasks.filter(({ startTime }) => startTime < firstMs === (when === 'before')),
      );
      const lengths = long.map(({ duration }) => `${duration} ms`).join(', ');
      report(`Planner: main-thread tasks over 50 ms ${when} it`, lengths || 'none');
    }
  },
};
