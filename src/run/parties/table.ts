// The caller's line to the parties: it asks them all at once, and never waits past a limit.
import { describe } from '../../expressions/errors.js';
import type { Clock } from '../clock.js';
import type { Answers, Party, Reply, Request } from './protocol.js';

/** How often the limits are looked at while a party is busy. */
const WATCH_EVERY_MS = 20;

function parse<Answer>(text: string): Answer | undefined {
  try {
    return (JSON.parse(text) as Reply<Answer>).answer;
  } catch {
    return undefined;
  }
}

export class Table {
  readonly names: readonly string[];
  private readonly parties: readonly Party[];
  /** By seat. */
  readonly sessions: string[] = [];
  private isClosed = false;

  constructor(
    parties: Readonly<Record<string, Party>>,
    private readonly clock: Clock,
    private readonly replyLimitMs: number,
  ) {
    this.names = Object.keys(parties);
    this.parties = Object.values(parties);
  }

  /** The answers by seat, or nothing if the run is interrupted first. */
  askAll<Type extends keyof Answers>(
    requestFor: (seat: number) => Request & { type: Type },
  ): Promise<Answers[Type][] | undefined> {
    const { clock, replyLimitMs } = this;
    const beganMs = clock.elapsedMs;
    const silent = new Set(this.names);
    const answers = this.names.map((name, seat) =>
      this.ask<Answers[Type]>(seat, requestFor(seat)).finally(() => silent.delete(name)),
    );
    let watch: ReturnType<typeof setInterval>;
    return new Promise<Answers[Type][] | undefined>((resolve, reject) => {
      watch = setInterval(() => {
        if (clock.interruption() !== undefined) resolve(undefined);
        else if (clock.elapsedMs - beganMs > replyLimitMs)
          reject(
            new Error(`Party ${describe([...silent][0])} gave no answer within the replyLimitMs of ${replyLimitMs}.`),
          );
      }, WATCH_EVERY_MS);
      Promise.all(answers).then(resolve, reject);
    }).finally(() => clearInterval(watch));
  }

  /** Nobody waits for the answers: a party that misses this drops the session in time. */
  close(): void {
    this.isClosed = true;
    this.sessions.splice(0).forEach((session, seat) => this.ask(seat, { type: 'close', session }).catch(() => null));
  }

  private async ask<Answer>(seat: number, request: Request): Promise<Answer> {
    const who = `Party ${describe(this.names[seat])}`;
    let text: string;
    try {
      text = await this.parties[seat].handle(JSON.stringify(request));
    } catch (cause) {
      throw new Error(`${who} could not be reached. The cause has the details.`, { cause });
    }
    const answer = parse<Answer>(text);
    if (answer === undefined) throw new Error(`${who} failed. The reason is private: it went to that party's onError.`);
    if (request.type === 'open') this.sessions[seat] = answer as string;
    if (request.type === 'open' && this.isClosed) this.close();
    return answer;
  }
}
