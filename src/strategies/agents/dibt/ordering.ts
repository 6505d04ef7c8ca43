// One agent's part in ordering the variables (Algorithm 1 of Hamadi, Bessière and Quinqueton, 1998), and in adding
// the links that make the search complete: an agent must see whatever its descendants' failures can rest on.
import type { Port } from '../../../messaging/agent.js';
import { pairsAmong, requireFewLinks } from '../terms/neighbours.js';
import type { DibtMessage } from './messages.js';

export class Ordering {
  /** The neighbours that come first. Known once every neighbour has sent its priority. */
  readonly parents = new Set<number>();
  private priorities = 0;
  private levels = 0;
  private highestChild = 0;
  private hasSentPriority = false;
  private hasSentLevel = false;
  /** A place sorts agents by falling level and then rising address. These are the parents', and the added links'. */
  private readonly places = new Set<number>();
  private nearest = -Infinity;
  /** The places that the nearest ancestor has not been told of. */
  private untold: number[] = [];

  constructor(
    private readonly address: number,
    private readonly agentCount: number,
    private readonly neighbours: Int32Array,
    private readonly priority: number,
  ) {}

  /** The agents that this one listens to, the nearest last. Final once the network is quiet. */
  ancestors(): number[] {
    return [...this.places].sort((first, second) => first - second).map((place) => this.addressAt(place));
  }

  notePriority(from: number, priority: number): void {
    this.priorities++;
    if (priority > this.priority || (priority === this.priority && from < this.address)) this.parents.add(from);
  }

  /** A neighbour's priority comes before its level, so its side is known by now. */
  noteLevel(from: number, level: number): void {
    this.levels++;
    if (this.parents.has(from)) this.link(from - level * this.agentCount);
    else this.highestChild = Math.max(this.highestChild, level);
  }

  link(place: number): void {
    if (this.places.has(place)) return;
    if (place > this.nearest) {
      this.nearest = place;
      this.untold = [...this.places];
    } else this.untold.push(place);
    this.places.add(place);
    // The ancestors end up linked to each other.
    requireFewLinks(pairsAmong(this.places.size), 'dibt()');
  }

  /** Sends whatever has become due. */
  advance(port: Port<DibtMessage>): void {
    const count = this.neighbours.length;
    if (!this.hasSentPriority) this.tellNeighbours(port, { type: 'priority', priority: this.priority });
    this.hasSentPriority = true;
    // A parent's level waits for this agent's, so the levels heard so far are children's.
    if (!this.hasSentLevel && this.priorities === count && this.levels === count - this.parents.size) {
      this.hasSentLevel = true;
      this.tellNeighbours(port, { type: 'level', level: this.highestChild + 1 });
    }
    if (this.levels < count || this.untold.length === 0) return;
    port.send(this.addressAt(this.nearest), { type: 'links', places: this.untold });
    this.untold = [];
  }

  private addressAt(place: number): number {
    return place - this.agentCount * Math.floor(place / this.agentCount);
  }

  private tellNeighbours(port: Port<DibtMessage>, message: DibtMessage): void {
    for (const neighbour of this.neighbours) port.send(neighbour, message);
  }
}
