// A worker's contact with its run: it gives signs of life, and knows whether its work is still wanted.
import type { Report } from '../team/protocol.js';

const ALIVE_EVERY_MS = 100;
/** A run that has said nothing for this long is paused, or gone. */
const LEASE_MS = 1500;

export class Uplink {
  isStopped = false;
  private heardAt = performance.now();
  private sentAt = this.heardAt;
  private wake: (() => void) | undefined = undefined;

  constructor(private readonly post: (report: Report) => void) {}

  get hasLapsed(): boolean {
    return performance.now() - this.heardAt > LEASE_MS;
  }

  send(report: Report): void {
    this.sentAt = performance.now();
    this.post(report);
  }

  keepAlive(wasAsked = false): void {
    if (wasAsked || performance.now() - this.sentAt >= ALIVE_EVERY_MS) this.send({ type: 'alive' });
  }

  hear(): void {
    this.heardAt = performance.now();
    this.wake?.();
  }

  stop(): void {
    this.isStopped = true;
    this.wake?.();
  }

  async nextOrder(): Promise<void> {
    if (!this.isStopped) await new Promise<void>((resolve) => (this.wake = resolve));
  }
}
