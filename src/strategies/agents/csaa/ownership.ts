// One host's belief about where each variable lives. Only a variable's owner moves it, so each host is right about its own.

export class Ownership {
  private readonly hosts: number[];
  private readonly moves = new Map<number, number>();
  /** By host: how many variables it has. */
  readonly loads: number[];

  constructor(hosts: readonly number[], hostCount: number) {
    this.hosts = [...hosts];
    this.loads = new Array<number>(hostCount).fill(0);
    for (const host of hosts) this.loads[host]++;
  }

  hostOf(variable: number): number {
    return this.hosts[variable];
  }

  variablesOf(host: number): number[] {
    return [...this.hosts.keys()].filter((variable) => this.hosts[variable] === host);
  }

  movesOf(variable: number): number {
    return this.moves.get(variable) ?? 0;
  }

  /** News of an earlier move than the last one known is ignored. */
  move(variable: number, host: number, moves: number): void {
    if (moves <= this.movesOf(variable)) return;
    this.moves.set(variable, moves);
    this.loads[this.hosts[variable]]--;
    this.loads[host]++;
    this.hosts[variable] = host;
  }
}
