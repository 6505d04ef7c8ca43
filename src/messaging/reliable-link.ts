// Carries messages of any size once and in order, over a wire that may lose, repeat, reorder or damage its frames.
// Only so much is unacknowledged at a time, so a slow reader is never flooded. Its owner supplies time, as ticks.
import { concatenate, decode, encode } from './codec.js';
import { ACKNOWLEDGE, CLOSE, closingFrame, HEADER_BYTES, LAST_PIECE, PIECE, writeFrame, type Frame } from './frames.js';

export const TICK_MS = 50;
const LARGEST_FRAME = 2 ** 16;
const LARGEST_MESSAGE = 2 ** 27;
const WINDOW_BYTES = 2 ** 21;
const WINDOW_FRAMES = 1024;
/** This much is acknowledged without waiting for a tick, and sent again at a time. */
const BURST_BYTES = WINDOW_BYTES / 8;
const BURST_FRAMES = WINDOW_FRAMES / 4;
/** In ticks. The wait before sending again doubles while nothing is heard. */
const FIRST_RETRY = 3;
const LONGEST_RETRY = 12;
/** An idle link speaks so many times within the timeout, and at least once in so many ticks. */
const HEARTBEATS = 5;
const LONGEST_MUTE = 6;

export interface LinkEnds {
  /** The most bytes in a frame. */
  readonly frameBytes: number;
  /** The link closes after this long without a frame. */
  readonly timeoutMs: number;
  /** If it throws, the link closes. */
  write(frame: Uint8Array): void;
  /** If it throws, the link closes. */
  onMessage(message: object): void;
  /** Called once, whichever side closes. */
  onClose(reason: string): void;
}

type Piece = Pick<Frame, 'kind' | 'number' | 'body'>;

export class ReliableLink {
  private isClosed = false;
  /** Messages are encoded only as the window opens, so links can share a large one. */
  private readonly waiting: (object | Uint8Array)[] = [];
  private readonly unacknowledged: Piece[] = [];
  private bytesInFlight = 0;
  private sent = 0;
  private received = 0;
  /** Pieces that came ahead of their turn, and those of the message that is under way. */
  private readonly early = new Map<number, Piece>();
  private pieces: Uint8Array[] = [];
  private messageBytes = 0;
  private readonly owed = { frames: 0, bytes: 0 };
  private readonly ticks = { silent: 0, mute: 0, stuck: 0, retry: FIRST_RETRY };

  constructor(private readonly ends: LinkEnds) {}

  /** The message must not change afterwards. This throws if it is next in line and has no JSON form. */
  send(message: object): void {
    if (this.isClosed) return;
    this.waiting.push(this.waiting.length === 0 ? encode(message) : message);
    this.pump();
  }

  accept(frame: Frame): void {
    if (this.isClosed) return;
    if (frame.kind === CLOSE) return this.end(new TextDecoder().decode(frame.body));
    this.ticks.silent = 0;
    this.ticks.retry = FIRST_RETRY;
    try {
      this.release(frame.received);
      if (frame.kind !== ACKNOWLEDGE) this.take(frame);
      this.pump();
    } catch (thrown) {
      return this.close(`A message was refused: ${(thrown as Error).message}`);
    }
    if (this.owed.bytes >= BURST_BYTES || this.owed.frames >= BURST_FRAMES) this.acknowledge();
  }

  /** Ticks are counted, not timed, so a pause in this process is not held against the other. */
  tick(): void {
    const { ticks, ends } = this;
    if (++ticks.silent * TICK_MS > ends.timeoutMs) return this.close(`Nothing was heard for ${ends.timeoutMs} ms.`);
    if (this.unacknowledged.length > 0 && ++ticks.stuck >= ticks.retry) this.resend();
    const heartbeat = Math.min(LONGEST_MUTE, ends.timeoutMs / TICK_MS / HEARTBEATS);
    if (this.owed.frames > 0 || ++ticks.mute >= heartbeat) this.acknowledge();
  }

  /** If the other side misses this, its timeout serves instead. */
  close(reason: string): void {
    this.write(closingFrame(reason.slice(0, this.ends.frameBytes / 4)));
    this.end(reason);
  }

  private end(reason: string): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.waiting.length = 0;
    this.ends.onClose(reason);
  }

  private pump(): void {
    const { waiting, unacknowledged } = this;
    const room = Math.min(LARGEST_FRAME, this.ends.frameBytes) - HEADER_BYTES;
    while (waiting.length > 0 && this.bytesInFlight < WINDOW_BYTES && unacknowledged.length < WINDOW_FRAMES) {
      const bytes = waiting[0] instanceof Uint8Array ? waiting[0] : encode(waiting[0]);
      const isLast = bytes.length <= room;
      if (isLast) waiting.shift();
      else waiting[0] = bytes.subarray(room);
      const piece = { kind: isLast ? LAST_PIECE : PIECE, number: this.sent++, body: bytes.subarray(0, room) };
      unacknowledged.push(piece);
      this.bytesInFlight += piece.body.length;
      this.transmit(piece);
    }
  }

  private release(received: number): void {
    const count = received - (this.sent - this.unacknowledged.length);
    if (count <= 0 || received > this.sent) return;
    for (const { body } of this.unacknowledged.splice(0, count)) this.bytesInFlight -= body.length;
    this.ticks.stuck = 0;
  }

  private resend(): void {
    const { ticks } = this;
    ticks.stuck = 0;
    ticks.retry = Math.min(LONGEST_RETRY, 2 * ticks.retry);
    let bytes = 0;
    for (const piece of this.unacknowledged.slice(0, BURST_FRAMES)) {
      if ((bytes += piece.body.length) > BURST_BYTES) break;
      this.transmit(piece);
    }
  }

  private take({ kind, number, body }: Piece): void {
    const { early, owed } = this;
    owed.frames++;
    owed.bytes += body.length;
    if (number < this.received || number >= this.received + WINDOW_FRAMES || body.length > LARGEST_FRAME) return;
    early.set(number, { kind, number, body });
    for (let piece; !this.isClosed && (piece = early.get(this.received));) {
      early.delete(this.received++);
      this.pieces.push(piece.body);
      if ((this.messageBytes += piece.body.length) > LARGEST_MESSAGE)
        throw new RangeError(`It has more than ${LARGEST_MESSAGE} bytes.`);
      if (piece.kind === PIECE) continue;
      const message = decode(concatenate(this.pieces));
      [this.pieces, this.messageBytes] = [[], 0];
      this.ends.onMessage(message);
    }
  }

  private acknowledge(): void {
    this.transmit({ kind: ACKNOWLEDGE, number: 0, body: new Uint8Array(0) });
  }

  private transmit(piece: Piece): void {
    this.owed.frames = this.owed.bytes = this.ticks.mute = 0;
    this.write(writeFrame({ ...piece, received: this.received }));
  }

  private write(frame: Uint8Array): void {
    if (this.isClosed) return;
    try {
      this.ends.write(frame);
    } catch (thrown) {
      this.end(`Sending failed: ${(thrown as Error).message}.`);
    }
  }
}
