// One ward's process: it loads that ward's rules, and answers the requests that its parent sends.
import { party } from 'myrmex';

const { ward } = process.argv[2] === 'north' ? await import('./north.js') : await import('./south.js');
const own = party(ward.model, { decides: Object.values(ward.rota).flat() });

process.on('message', async ({ id, request }: { id: number; request: string }) => {
  const reply = await own.handle(request);
  // The callback takes the error of a parent that has left meanwhile.
  process.send?.({ id, reply }, () => undefined);
});
