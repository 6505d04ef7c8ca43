// Finds the worker's script, which the build puts beside the library. Bundlers recognise these very expressions.

declare const __dirname: string;

export function startWebWorker(): Worker {
  return new Worker(new URL('./myrmex-worker.js', import.meta.url), { type: 'module' });
}

export function workerFile(): URL | string {
  try {
    return new URL('./myrmex-worker.js', import.meta.url);
  } catch {
    // CommonJS has no `import.meta.url`.
    return `${__dirname}/myrmex-worker.js`;
  }
}
