export function tune(name: string, value: number): number {
  return (globalThis as unknown as { TUNE?: Record<string, number> }).TUNE?.[name] ?? value;
}
