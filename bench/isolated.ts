// Runs an exported function in a process of its own, so that no measurement inherits another's heap or compiled code.
import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { InputError } from '../examples/input/lines.js';

type Reply = { result: unknown } | { badInput: string };

const OWN_PATH = fileURLToPath(import.meta.url);

/** `module` is the `import.meta.url` of the file that exports `measure`. */
export function isolated<Args extends unknown[], Result>(
  module: string,
  measure: (...args: Args) => Promise<Result>,
  ...args: Args
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const child = fork(OWN_PATH, { execArgv: ['--import', 'tsx', '--expose-gc'], serialization: 'advanced' });
    let reply: Reply | undefined;
    child.on('message', (message: Reply | 'ready') => {
      if (message === 'ready') child.send({ module, name: measure.name, args });
      else reply = message;
    });
    child.on('error', reject).on('close', (code, signal) => {
      if (reply === undefined) reject(new Error(`${measure.name} ended with ${signal ?? `exit code ${code}`}.`));
      else if ('badInput' in reply) reject(new InputError(reply.badInput));
      else resolve(reply.result as Result);
    });
  });
}

async function serve({ module, name, args }: { module: string; name: string; args: unknown[] }): Promise<void> {
  let reply: Reply;
  try {
    reply = { result: await (await import(module))[name](...args) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    reply = { badInput: error.message };
  }
  process.send?.(reply, () => process.exit());
}

if (process.argv[1] === OWN_PATH) process.once('message', serve).send?.('ready');
