// Guesses which members of different groups stand for the same thing, so that moves can pass a value between groups.
// Members that one long sum counts together, one from each group, are taken to be alike.
import { Pace, type Steps } from '../../../expressions/steps.js';
import { inputsOf, kindOf, type Problem } from '../../../problem/problem.js';
import type { Group } from './groups.js';

/** The label of choosing no member. */
export const NONE = 0;
const SHORTEST_SUM = 3;

/** Sets of members, of which none holds two from one group. */
class Kinship {
  private readonly leaders: Int32Array;
  private readonly groupsOf = new Map<number, Set<number>>();

  constructor(private readonly groupOf: Int32Array) {
    this.leaders = groupOf.map((_, variable) => variable);
  }

  leaderOf(variable: number): number {
    const { leaders } = this;
    let leader = variable;
    while (leaders[leader] !== leader) leader = leaders[leader] = leaders[leaders[leader]];
    return leader;
  }

  join(first: number, second: number): void {
    const [smaller, larger] = [first, second]
      .map((variable) => this.leaderOf(variable))
      .sort((a, b) => this.groups(a).size - this.groups(b).size);
    if (smaller === larger) return;
    for (const group of this.groups(smaller)) if (this.groups(larger).has(group)) return;
    for (const group of this.groups(smaller)) this.groups(larger).add(group);
    this.groupsOf.delete(smaller);
    this.leaders[smaller] = larger;
  }

  private groups(leader: number): Set<number> {
    if (!this.groupsOf.has(leader)) this.groupsOf.set(leader, new Set([this.groupOf[leader]]));
    return this.groupsOf.get(leader) as Set<number>;
  }
}

/** For each group, the labels of "none" and then of each member. */
export function* labelMembers(problem: Problem, groups: readonly Group[]): Steps<Int32Array[]> {
  const groupOf = new Int32Array(problem.variableCount).fill(-1);
  groups.forEach(({ members }, group) => members.forEach((member) => (groupOf[member] = group)));
  const kinship = new Kinship(groupOf);
  const pace = new Pace();
  const wholeSums: number[][] = [];
  for (let node = problem.variableCount; node < problem.nodeCount; node++) {
    const inputs = kindOf(problem, node) === 'linear' ? [...inputsOf(problem, node)] : [];
    if (pace.due(32 * inputs.length)) yield;
    if (inputs.length < SHORTEST_SUM || !inputs.every((input) => groupOf[input] >= 0)) continue;
    const counted = [...new Set(inputs.map((input) => groupOf[input]))];
    if (counted.length === inputs.length) for (const input of inputs) kinship.join(inputs[0], input);
    else if (counted.length >= SHORTEST_SUM) wholeSums.push(counted);
  }
  // What is left goes by rank, among groups that one sum reads whole.
  for (const [first, ...others] of wholeSums.map((counted) => counted.map((group) => groups[group].members))) {
    for (const members of others) {
      if (members.length === first.length) members.forEach((member, rank) => kinship.join(member, first[rank]));
      if (pace.due(64 * members.length)) yield;
    }
  }
  const labels = new Map<number, number>();
  const labelOf = (member: number): number => {
    const leader = kinship.leaderOf(member);
    if (!labels.has(leader)) labels.set(leader, NONE + 1 + labels.size);
    return labels.get(leader) as number;
  };
  const shared = new Map<string, Int32Array>();
  const lists: Int32Array[] = [];
  for (const { members } of groups) {
    const list = [NONE, ...members.map(labelOf)];
    const key = list.join();
    if (!shared.has(key)) shared.set(key, Int32Array.from(list));
    lists.push(shared.get(key) as Int32Array);
    if (pace.due(32 * list.length)) yield;
  }
  return lists;
}
