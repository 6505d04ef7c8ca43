// Starts a real NATS server on a free loopback port, and real host processes on it.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const HOST_COMMAND = fileURLToPath(new URL('../bin/myrmex-host.js', import.meta.url));
/** Debian puts it where only root's PATH looks. */
const SERVER =
  process.env.NATS_SERVER ?? (existsSync('/usr/sbin/nats-server') ? '/usr/sbin/nats-server' : 'nats-server');

export interface Started {
  readonly child: ChildProcess;
  /** Resolves with the exit code, once the process has ended. */
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

const running = new Set<Started>();

/** Resolves once the process has printed `ready`, with all that it has printed. */
export async function start(
  command: string,
  args: string[],
  ready: RegExp,
  env = {},
): Promise<Started & { log: string }> {
  const child = spawn(command, args, { env: { ...process.env, ...env } });
  let log = '';
  const started: Started = {
    child,
    async stop(signal = 'SIGKILL') {
      running.delete(started);
      if (child.kill(signal)) await once(child, 'exit');
      return child.exitCode;
    },
  };
  running.add(started);
  await new Promise<void>((resolve, reject) => {
    for (const output of [child.stdout, child.stderr])
      output.on('data', (text) => ready.test((log += text)) && resolve());
    child.on('error', (cause) => reject(new Error(`${command} could not be started. Is it installed?`, { cause })));
    child.on('close', () => reject(new Error(`${command} ended early: ${log}`)));
  });
  return { ...started, log };
}

export async function startServer(port = -1, ...flags: string[]): Promise<Started & { port: number; url: string }> {
  const server = await start(SERVER, ['--addr', '127.0.0.1', '--port', String(port), ...flags], /Server is ready/);
  const [url, bound] = /127\.0\.0\.1:(\d+)/.exec(server.log) as RegExpExecArray;
  return { ...server, url, port: Number(bound) };
}

export function startHost(url: string, flags: string[] = [], env = {}): Promise<Started> {
  return start(process.execPath, [HOST_COMMAND, '--server', url, '--threads', '1', ...flags], /Serving/, env);
}

export async function stopAll(): Promise<void> {
  await Promise.all([...running].map(({ stop }) => stop()));
}
