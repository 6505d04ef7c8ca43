// Text as numbered lines of fields, so that every reader can say where a file is broken and why.

/** A fault in a file, as opposed to one in the program. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

const LARGEST_INTEGER = 2 ** 31 - 1;

export const quote = (text: string): string => `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;

/** Reads the fields of one line from left to right. `what` names a field in messages. */
export class Line {
  private readonly fields: string[];
  private position = 0;

  constructor(
    readonly number: number,
    readonly text: string,
    separator: RegExp,
  ) {
    this.fields = text.split(separator);
    while (this.fields.at(-1) === '') this.fields.pop();
  }

  get hasMore(): boolean {
    return this.position < this.fields.length;
  }

  fail(cause: string): never {
    throw new InputError(`Line ${this.number}: ${cause}`);
  }

  optionalWord(): string {
    return this.fields[this.position++] ?? '';
  }

  word(what: string): string {
    return this.optionalWord() || this.fail(`${what} is missing.`);
  }

  integer(what: string, min = 0, max = LARGEST_INTEGER): number {
    return this.parseInteger(this.word(what), what, min, max);
  }

  parseInteger(field: string, what: string, min = 0, max = LARGEST_INTEGER): number {
    if (!/^[+-]?\d+$/.test(field)) this.fail(`${what} must be a whole number, but is ${quote(field)}.`);
    const value = Number(field) + 0;
    return value >= min && value <= max ? value : this.fail(`${what} must be from ${min} to ${max}, but is ${field}.`);
  }

  /** Calls `read` until the fields run out. */
  rest<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    while (this.hasMore) items.push(read());
    return items;
  }

  /** Reads the line with `read`, and refuses any field that is left over. */
  whole<Item>(read: (line: Line) => Item): Item {
    const item = read(this);
    if (this.hasMore) this.fail(`there is a field too many, ${quote(this.optionalWord())}.`);
    return item;
  }
}

/** The lines that are neither blank nor comments, trimmed. Any line ends will do. */
export function linesOf(text: string, { separator = /\s+/, comment = /^#/ } = {}): Line[] {
  // Byte-order marks, zero-width spaces and the end-of-file mark of DOS.
  // eslint-disable-next-line no-control-regex
  const visible = text.normalize().replace(/[\ufeff\u200b\x1a]/g, '');
  const lines = visible.split(/\r{0,2}\n|[\r\u0085\u2028\u2029]/).flatMap((raw, index) => {
    const trimmed = raw.replace(/\s+/g, ' ').trim();
    const line = new Line(index + 1, trimmed, separator);
    if (!line.hasMore || comment.test(trimmed)) return [];
    if (/\p{Cc}/u.test(trimmed)) line.fail('there is a control character here. Save the file as plain text.');
    return [line];
  });
  if (lines.length === 0) throw new InputError('The file holds no data.');
  return lines;
}

/** Checks a number of items against what the line `header` promised, which catches a file that was cut short. */
export function requireCount(header: Line, promised: number, found: number, what: string): void {
  if (found !== promised) header.fail(`this line promises ${promised} ${what}, but the file has ${found}.`);
}
