// Decides which of a problem's functions get a portrait, and of which form, and corrects those that turn out wrong.
import { KINDS } from '../../../constraints/registry.js';
import { DirectEvaluator } from '../../../engines/direct.js';
import { Pace, type Steps } from '../../../expressions/steps.js';
import type { Problem } from '../../../problem/problem.js';
import { Scopes } from '../../../problem/scopes.js';
import type { SearchContext } from '../../search.js';
import { Draft } from '../restating/draft.js';
import { findSequences, subjectOf, type Sequences } from '../sequences/find.js';
import { portrayCost } from './cost-portrait.js';
import { PairSitter, portrayGap } from './gap.js';
import { Silhouette } from './silhouette.js';
import { Sitter, type Portrait, type Word } from './sitter.js';
import { Tally } from './tally.js';

/** A stage is given up once its pace so far says that it would take more than this of what is left of the run. */
const MOST_OF_REST = { sums: 0.3, diagrams: 0.55 };
/** Code starts slow, so until this much is spent the pace must be worse in proportion. */
const PACE_KNOWN_FROM = 0.12;
/** To fail at a diagram takes longer than to learn one, and the other rows tend to have like rules. */
const MOST_FAILURES = 2;
/** With more, the values are quantities, which neither counts nor diagrams capture. */
const MOST_LABELS_PER_CELL = 2;
const LEAST_PORTRAYED = 0.25;
const MOST_CORRECTIONS = 4;
/** The diagrams of one sequence are merged, so their widths multiply. */
const MOST_WIDTH = 1024;
const MOST_TRANSITIONS = 2 ** 19;

interface Subject {
  readonly node: number;
  readonly sitter: Sitter | PairSitter;
  /** For a rule: a word that it accepts. */
  example?: Word;
  corrections: number;
}

export class Gallery {
  /** By node. */
  readonly portraits = new Map<number, Portrait>();
  private readonly subjects: Subject[] = [];
  private readonly pace = new Pace();
  /** Diagrams that grew too wide, less those that did not. */
  private failures = 0;
  private sequences: Sequences | undefined;
  /** By sequence. */
  private readonly widths = new Map<number, number>();

  static *create(context: SearchContext): Steps<Gallery> {
    const gallery = new Gallery(context);
    yield* gallery.fill();
    return gallery;
  }

  private constructor(private readonly context: SearchContext) {}

  /** The problem with the portraits in place of their functions. */
  *standIn(): Steps<Problem> {
    const { problem } = this.context;
    const draft = yield* Draft.create(problem);
    const rules = new Set(problem.constraints);
    for (const [node, portrait] of this.portraits) {
      if (!rules.has(node)) continue;
      draft.rules.set(
        node,
        (yield* portrait.paint(draft.builder)).map((part) => part.node),
      );
      yield;
    }
    for (const [term, node] of problem.costs.nodes.entries()) {
      const portrait = rules.has(node) ? undefined : this.portraits.get(node);
      if (portrait !== undefined) draft.terms.set(term, yield* portrait.paint(draft.builder));
      if (this.pace.due(portrait === undefined ? 0 : Infinity)) yield;
    }
    return yield* draft.finish();
  }

  /** Corrects or drops each portrait that is wrong about an assignment. Returns whether there was any. */
  *check(values: Float64Array): Steps<boolean> {
    let wasWrong = false;
    for (const subject of this.subjects) {
      const { node, sitter } = subject;
      const portrait = this.portraits.get(node);
      if (portrait === undefined) continue;
      const word = sitter.wordOf(values);
      if (portrait.valueOf(word) === (yield* sitter.call(word))) continue;
      wasWrong = true;
      this.portraits.delete(node);
      if (subject.corrections++ < MOST_CORRECTIONS) this.hang(subject, yield* this.redraw(subject, portrait, word));
    }
    return wasWrong;
  }

  private *fill(): Steps {
    const { problem, random, incumbent } = this.context;
    const rules = new Set(problem.constraints);
    const times = new Set(problem.intervals.filter((_, at) => at % 3 < 2));
    const [scopes, direct] = [new Scopes(problem), new DirectEvaluator(problem, KINDS)];
    for (const node of new Set([...problem.costs.nodes, ...rules])) {
      const pair = rules.has(node) ? PairSitter.create(problem, node, scopes, direct, this.pace) : undefined;
      const sitter = pair ?? Sitter.create(problem, node, rules.has(node) ? subjectOf(problem, node) : node, this.pace);
      // The scheduling searches need times to be read by value, and a sum over symbols would not.
      const readsTimes = sitter instanceof Sitter && sitter.cells.some(({ variable }) => times.has(variable));
      if (sitter !== undefined && !readsTimes) this.subjects.push({ node, sitter, corrections: 0 });
      if (this.pace.due(32 * (sitter instanceof Sitter ? sitter.slotCount : 4))) yield;
    }
    const isThrough = yield* this.portrayAll(this.subjects, MOST_OF_REST.sums, function* (subject) {
      const { node, sitter } = subject;
      if (sitter instanceof PairSitter) return yield* portrayGap(sitter, random);
      if (!rules.has(node)) return yield* portrayCost(sitter, random);
      if (sitter.labelCount > MOST_LABELS_PER_CELL * sitter.cells.length) return undefined;
      subject.example = (yield* sitter.findExample(random)) ?? (incumbent.best && sitter.wordOf(incumbent.best.values));
      return subject.example && (yield* Tally.learn(sitter, subject.example, random));
    });
    if (!isThrough) return this.portraits.clear();
    // A rule that only counts says nothing of order, so the sequences show best without those.
    this.sequences = yield* findSequences(this.portraits.size > 0 ? yield* this.standIn() : problem, false);
    const left = this.subjects.filter(({ node, example }) => example !== undefined && !this.portraits.has(node));
    yield* this.portrayAll(left, MOST_OF_REST.diagrams, (subject) => this.drawSilhouette(subject));
    // Among rules that mostly have no portrait, the few that seem to are more likely to be too narrow than right.
    const asked = this.subjects.filter(({ node }) => rules.has(node));
    if (asked.filter(({ node }) => this.portraits.has(node)).length < LEAST_PORTRAYED * asked.length)
      for (const { node } of asked) this.portraits.delete(node);
  }

  /** Returns whether it got through them all. */
  private *portrayAll(
    subjects: readonly Subject[],
    share: number,
    portray: (subject: Subject) => Steps<Portrait | undefined>,
  ): Steps<boolean> {
    const { budget } = this.context;
    const began = budget.progress() ?? 0;
    for (const [done, subject] of subjects.entries()) {
      const work = portray(subject);
      let step = work.next();
      for (; !step.done; step = work.next()) {
        yield;
        const spent = (budget.progress() ?? 0) - began;
        const allowed = share * (1 - began) * Math.max(1, PACE_KNOWN_FROM / spent);
        if ((spent * subjects.length) / (done + 1) > allowed) return false;
      }
      this.hang(subject, step.value);
    }
    return true;
  }

  private *redraw(subject: Subject, portrait: Portrait, surprise: Word): Steps<Portrait | undefined> {
    if (subject.sitter instanceof PairSitter) return undefined;
    if (portrait.correct === undefined) return yield* portrayCost(subject.sitter, this.context.random, surprise);
    if (yield* portrait.correct(surprise)) return portrait;
    // A pattern that is seldom met makes a rule look like a mere tally.
    return portrait instanceof Tally ? yield* this.drawSilhouette(subject, surprise) : undefined;
  }

  private hang({ node }: Subject, portrait: Portrait | undefined): void {
    if (portrait !== undefined) this.portraits.set(node, portrait);
  }

  /** Only for a stretch of a sequence. Elsewhere a diagram would be slower to follow than the function is to call. */
  private *drawSilhouette({ sitter, example }: Subject, surprise?: Word): Steps<Portrait | undefined> {
    if (sitter instanceof PairSitter) return undefined;
    const { placeOf, sequenceAt } = this.sequences as Sequences;
    const from = placeOf[sitter.cells[0].variable];
    const sequence = sequenceAt[from];
    const isStretch = sitter.cells.every(
      ({ variable }, at) => from >= 0 && placeOf[variable] === from + at && sequenceAt[from + at] === sequence,
    );
    if (!isStretch || this.failures > MOST_FAILURES) return undefined;
    const silhouette = yield* Silhouette.learn(sitter, example as Word, this.context.random);
    this.failures += silhouette === undefined ? 1 : -1;
    if (silhouette === undefined || (surprise !== undefined && !(yield* silhouette.correct(surprise))))
      return undefined;
    const width = silhouette.width * (this.widths.get(sequence) ?? 1);
    if (width > MOST_WIDTH || width * sitter.slotCount > MOST_TRANSITIONS) return undefined;
    this.widths.set(sequence, width);
    return silhouette;
  }
}
