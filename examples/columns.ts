/** Rows of cells as text, each column as wide as its widest cell. */
export function columns(rows: readonly (readonly string[])[], gap = ' '): string {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, index) => (widths[index] = Math.max(widths[index] ?? 0, cell.length)));
  return rows
    .map((row) =>
      row
        .map((cell, index) => cell.padEnd(widths[index]))
        .join(gap)
        .trimEnd(),
    )
    .join('\n');
}
