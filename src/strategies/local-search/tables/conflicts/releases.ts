// Lists by move the cells that stop being tabu at it, on a wheel that is longer than any tenure.

export const NO_CELL = -1;

export class Releases {
  /** By move: the latest move whose cell is released then, the next such, and the cell that it made tabu. */
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  private readonly cells: Int32Array;
  private readonly mask: number;

  constructor(longestTenure: number) {
    const length = 2 ** Math.ceil(Math.log2(longestTenure + 2));
    this.mask = length - 1;
    [this.heads, this.next, this.cells] = [0, 1, 2].map(() => new Int32Array(length));
  }

  clear(): void {
    this.heads.fill(NO_CELL);
  }

  /** At most one for each move. */
  add(cell: number, move: number, releaseAt: number): void {
    const { heads, mask } = this;
    this.cells[move & mask] = cell;
    this.next[move & mask] = heads[releaseAt & mask];
    heads[releaseAt & mask] = move & mask;
  }

  /** Removes and gives one of the cells that are due. */
  take(move: number): number {
    const { heads, mask } = this;
    const entry = heads[move & mask];
    if (entry === NO_CELL) return NO_CELL;
    heads[move & mask] = this.next[entry];
    return this.cells[entry];
  }
}
