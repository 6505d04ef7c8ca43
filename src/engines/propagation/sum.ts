/** A constant plus multiples of variables, each known by its even view. */
export class Sum {
  readonly terms = new Map<number, number>();

  constructor(public constant = 0) {}

  add(view: number, coefficient: number): this {
    const isOpposite = (view & 1) === 1;
    if (isOpposite) this.constant += coefficient;
    const total = (this.terms.get(view & ~1) ?? 0) + (isOpposite ? -coefficient : coefficient);
    if (total === 0) this.terms.delete(view & ~1);
    else this.terms.set(view & ~1, total);
    return this;
  }

  /** A new sum: this one times a factor. */
  times(factor: number): Sum {
    return new Sum().addSum(this, factor);
  }

  addSum(other: Sum, factor: number): this {
    this.constant += factor * other.constant;
    for (const [view, coefficient] of other.terms) this.add(view, factor * coefficient);
    return this;
  }
}
