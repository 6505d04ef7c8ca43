// Two wards share relief nurses and keep their rules to themselves: npx tsx examples/two-wards/main.ts [seconds]
// Each ward runs in a process of its own. This one sees no rule.
import { fork, type ChildProcess } from 'node:child_process';
import { negotiate, type Party, type Values } from 'myrmex';
import { columns } from '../columns.js';
import { DAYS } from './ward.js';

/** Any way to carry text there and back will do, such as an HTTP POST. */
function partyIn(child: ChildProcess): Party {
  const waiting = new Map<number, (reply: string) => void>();
  let sent = 0;
  child.on('message', ({ id, reply }: { id: number; reply: string }) => {
    waiting.get(id)?.(reply);
    waiting.delete(id);
  });
  return {
    handle: (request) =>
      new Promise((resolve, reject) => {
        waiting.set(++sent, resolve);
        child.send({ id: sent, request }, (error) => error && reject(error));
      }),
  };
}

function draw(values: Values): string {
  const rows = [...new Set(Object.keys(values).map((name) => name.slice(0, name.lastIndexOf('/'))))];
  const cellsOf = (row: string): string[] => DAYS.map((day) => String(values[`${row}/${day}`]).replace('off', '.'));
  return columns([['', ...DAYS], ...rows.map((row) => [row, ...cellsOf(row)])], '  ');
}

const [north, south] = ['north', 'south'].map((name) => fork(new URL('serve.ts', import.meta.url), [name]));
try {
  const timeLimitMs = 1000 * Number(process.argv[2] ?? 5);
  const run = negotiate({ north: partyIn(north), south: partyIn(south) }, { timeLimitMs });
  for await (const { cost, elapsedMs } of run) console.log(`cost ${cost} after ${Math.round(elapsedMs)} ms`);
  const { best } = await run.result();
  console.log(best === undefined ? 'No agreement was found. Give it more seconds.' : `\n${draw(best.values)}`);
} finally {
  north.kill();
  south.kill();
}
