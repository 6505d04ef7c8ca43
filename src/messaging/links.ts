// A host's links to the others: it batches letters into numbered packets, and detects the end from their counts.
import { HOME, type Letter, type Packet, type PacketCounts, type Transport } from './transport.js';

export class Links<Message> {
  private readonly sent: number[];
  private readonly received: number[];
  private readonly outgoing = new Map<number, Letter<Message>[]>();
  /** At the home host: what each host had counted when it was last idle. */
  private readonly reports: (PacketCounts | undefined)[];
  private isReportDue = true;

  constructor(
    private readonly host: number,
    hostCount: number,
    private readonly transport: Transport<Message>,
  ) {
    this.sent = new Array<number>(hostCount).fill(0);
    this.received = new Array<number>(hostCount).fill(0);
    this.reports = new Array<undefined>(hostCount).fill(undefined);
    this.reports[host] = { sent: this.sent, received: this.received };
  }

  post(host: number, letter: Letter<Message>): void {
    const letters = this.outgoing.get(host);
    if (letters === undefined) this.outgoing.set(host, [letter]);
    else letters.push(letter);
  }

  /** Whether a packet is new. One that comes after a gap is an error, as a lost letter could cause a false proof. */
  admit({ from, number, idle }: Packet<Message>): boolean {
    const expected = this.received[from];
    if (number < expected) return false;
    if (number !== expected)
      throw new Error(`Host ${this.host} got packet ${number} from host ${from} before packet ${expected}.`);
    this.received[from]++;
    this.isReportDue = true;
    if (idle !== undefined) this.reports[from] = idle;
    return true;
  }

  flush(isIdle: boolean): void {
    const { host: from, outgoing, sent } = this;
    const isReporting = isIdle && this.isReportDue && from !== HOME;
    for (const [to, letters] of outgoing) {
      if (!(isReporting && to === HOME)) this.transport.send({ from, to, number: sent[to]++, letters });
    }
    if (isReporting) {
      const number = sent[HOME]++;
      const idle = { sent: [...sent], received: [...this.received] };
      this.transport.send({ from, to: HOME, number, letters: outgoing.get(HOME) ?? [], idle });
      this.isReportDue = false;
    }
    if (outgoing.size > 0) outgoing.clear();
  }

  /**
   * At an idle home host: whether all hosts are idle with nothing in flight, by Mattern's channel counting.
   * The first host to wake after its report was woken by a packet that its sender's report counts and its own does not.
   */
  get isBalanced(): boolean {
    const { reports } = this;
    return (
      this.outgoing.size === 0 &&
      reports.every((report, from) => report?.sent.every((count, to) => count === reports[to]?.received[from]))
    );
  }
}
