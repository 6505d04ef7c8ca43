// Gives the event loop a turn, by the quickest way that the host has. Timers are clamped to a millisecond or more.

interface Host {
  setImmediate?: (callback: () => void) => unknown;
  MessageChannel?: typeof MessageChannel;
}

/** `scheduler.yield` is not used: its continuations outrank a page's timers and messages, and would starve them. */
export function nextTurn(): Promise<void> {
  const host = globalThis as Host;
  return new Promise((resolve) => {
    if (host.setImmediate !== undefined) host.setImmediate(resolve);
    else if (host.MessageChannel === undefined) setTimeout(resolve, 0);
    else {
      const { port1, port2 } = new host.MessageChannel();
      port1.onmessage = () => {
        port1.close();
        resolve();
      };
      port2.postMessage(undefined);
    }
  });
}
