// Figures over seeds, as rows of Markdown tables that print while the runs go on.

export const mean = (values: readonly number[]): number =>
  values.reduce((total, value) => total + value, 0) / values.length;

/** A missing figure is infinite, so that it spoils a mean instead of flattering it. */
export const figure = (value: number, digits = 0): string =>
  Number.isFinite(value)
    ? value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits })
    : 'none';

/** The mean, with the worst of several values beside it. */
export function spread(values: readonly number[], unit: string, digits = 0, worst = Math.max): string {
  const show = (value: number) => figure(value, digits) + (Number.isFinite(value) ? unit : '');
  return values.length > 1 ? `${show(mean(values))} (worst ${show(worst(...values))})` : show(values[0]);
}

export type PrintRow = (...cells: string[]) => void;

/** Prints the heading. Each title is padded to its column's width. */
export function startTable(widths: Record<string, number>): PrintRow {
  const sizes = Object.values(widths);
  const print: PrintRow = (...cells) =>
    console.log(`| ${sizes.map((size, index) => (cells[index] ?? '').padEnd(size)).join(' | ')} |`);
  console.log();
  print(...Object.keys(widths));
  print(...sizes.map((size) => '-'.repeat(size)));
  return print;
}
