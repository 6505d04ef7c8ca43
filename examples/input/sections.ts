// Files that come in titled sections, and the names that one section defines for the others.
import { quote, type Line } from './lines.js';

export class Sections {
  /** The lines before the first title. */
  readonly head: Line[] = [];
  private readonly bodies = new Map<string, { title: Line; lines: Line[] }>();

  /** `titleOf` gives a section's name for the line that opens it. */
  constructor(
    private readonly lines: readonly Line[],
    titleOf: (line: Line) => string | undefined,
    known: readonly string[],
  ) {
    let body = this.head;
    for (const line of lines) {
      const name = titleOf(line);
      if (name === undefined) body.push(line);
      else if (!known.includes(name)) line.fail(`${quote(name)} is no section. They are ${known.join(', ')}.`);
      else if (this.bodies.has(name)) line.fail(`the section ${name} comes a second time.`);
      else this.bodies.set(name, { title: line, lines: (body = []) });
    }
  }

  /** A section's lines, perhaps none. */
  optional(name: string): Line[] {
    return this.bodies.get(name)?.lines ?? [];
  }

  /** A section's lines, at least one. */
  required(name: string): Line[] {
    const body = this.bodies.get(name);
    if (body === undefined) return this.lines[this.lines.length - 1].fail(`the file ends with no section ${name}.`);
    return body.lines.length > 0 ? body.lines : body.title.fail(`the section ${name} is empty.`);
  }
}

export class Names {
  private readonly indices = new Map<string, number>();

  constructor(private readonly kind: string) {}

  /** Reads a new name from the line. */
  define(line: Line): string {
    const name = line.word(`the ${this.kind}'s name`);
    if (this.indices.has(name)) line.fail(`the ${this.kind} ${quote(name)} is defined a second time.`);
    this.indices.set(name, this.indices.size);
    return name;
  }

  /** The index of a name, by default the line's next field. */
  find(line: Line, name = line.word(`the ${this.kind}`)): number {
    return this.indices.get(name) ?? line.fail(`there is no ${this.kind} ${quote(name)}.`);
  }
}
