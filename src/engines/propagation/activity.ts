// A heap of atoms by how much they took part in recent conflicts.
import { widened } from './lists.js';

const DECAY = 0.95;
const LARGEST = 1e100;

export class Activity {
  size = 0;
  private heap = new Int32Array(0);
  /** By atom: its place in the heap plus one, or 0. */
  private places = new Int32Array(0);
  private scores = new Float64Array(0);
  private increment = 1.5;

  bump(atom: number): void {
    if (atom >= this.scores.length) this.grow(atom);
    if ((this.scores[atom] += this.increment) > LARGEST) this.rescale();
    this.rise(atom, this.places[atom] === 0 ? this.size++ : this.places[atom] - 1);
  }

  decay(): void {
    this.increment /= DECAY;
  }

  insert(atom: number): void {
    if (atom >= this.scores.length) this.grow(atom);
    if (this.places[atom] === 0) this.rise(atom, this.size++);
  }

  pop(): number {
    const { heap, places, scores } = this;
    const top = heap[0];
    const size = --this.size;
    const moved = heap[size];
    let place = 0;
    for (let child = 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && scores[heap[child + 1]] > scores[heap[child]]) child++;
      if (scores[heap[child]] <= scores[moved]) break;
      places[(heap[place] = heap[child])] = place + 1;
      place = child;
    }
    places[(heap[place] = moved)] = place + 1;
    places[top] = 0;
    return top;
  }

  private rise(atom: number, from: number): void {
    const { heap, places, scores } = this;
    let place = from;
    while (place > 0 && scores[heap[(place - 1) >> 1]] < scores[atom]) {
      places[(heap[place] = heap[(place - 1) >> 1])] = place + 1;
      place = (place - 1) >> 1;
    }
    places[(heap[place] = atom)] = place + 1;
  }

  private rescale(): void {
    for (let atom = 0; atom < this.scores.length; atom++) this.scores[atom] /= LARGEST;
    this.increment /= LARGEST;
  }

  private grow(atom: number): void {
    this.heap = widened(this.heap, 2 * atom + 2);
    this.places = widened(this.places, 2 * atom + 2);
    this.scores = widened(this.scores, 2 * atom + 2);
  }
}
