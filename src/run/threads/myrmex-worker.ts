// The script of a thread. It is built into one file that imports nothing, and so runs wherever a bundler puts it.
import { attend } from './attend.js';
import { nodeProcess, workerThreads } from './node.js';

if (nodeProcess() === undefined) {
  const receive = attend((envelope) => postMessage(envelope));
  addEventListener('message', ({ data }) => receive(data));
} else {
  void workerThreads().then(({ parentPort }) =>
    parentPort?.on(
      'message',
      attend((envelope) => parentPort.postMessage(envelope)),
    ),
  );
}
