// Hands a plan's newest item to its loop, and lets the plan take it back until the moment that it is read.
import { nextTurn } from '../run/event-loop.js';

export class Feed<Item> {
  private unread: Item | undefined = undefined;
  private ending: { readonly failure?: { readonly error: unknown } } | undefined = undefined;
  private readonly sleepers: (() => void)[] = [];
  private readers = 0;

  constructor(private readonly onTaken: (item: Item) => void) {}

  /** Replaces whatever is unread. */
  offer(item: Item): void {
    this.unread = item;
    this.wake();
  }

  withdraw(): void {
    this.unread = undefined;
  }

  /** An unread item can still be taken. After it, readers finish, or throw the failure. */
  end(failure?: { readonly error: unknown }): void {
    this.ending ??= { failure };
    this.wake();
  }

  /** Resolves once a reader that is waiting, if there is one, has taken the unread item. */
  async drained(): Promise<void> {
    while (this.unread !== undefined && this.readers > 0) await nextTurn();
  }

  async next(): Promise<IteratorResult<Item, undefined>> {
    this.readers++;
    do {
      if (this.isEmpty()) await new Promise<void>((resolve) => this.sleepers.push(resolve));
      // In a turn of its own, no other code can run between the taking of an item and the loop's body.
      await nextTurn();
    } while (this.isEmpty());
    this.readers--;

    const value = this.unread;
    if (value === undefined) {
      if (this.ending?.failure) throw this.ending.failure.error;
      return { done: true, value: undefined };
    }
    this.unread = undefined;
    this.onTaken(value);
    return { done: false, value };
  }

  private isEmpty(): boolean {
    return this.unread === undefined && this.ending === undefined;
  }

  private wake(): void {
    for (const wake of this.sleepers.splice(0)) wake();
  }
}
