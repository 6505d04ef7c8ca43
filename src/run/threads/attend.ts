// A thread's side of the pool: it serves one run at a time, and remembers between them.
import type { Order, Report } from '../team/protocol.js';
import { Member } from '../worker/member.js';
import type { Envelope } from './pool.js';

/** Returns the handler of the thread's messages. */
export function attend(post: (envelope: Envelope<Report>) => void): (envelope: Envelope<Order>) => void {
  const memory = new Map<string, unknown>();
  let current: { readonly run: number; readonly member: Member } | undefined;
  return ({ run, message }) => {
    if (current?.run !== run) {
      current?.member.stop();
      current = { run, member: new Member((report) => post({ run, message: report }), memory) };
    }
    current.member.receive(message);
  };
}
