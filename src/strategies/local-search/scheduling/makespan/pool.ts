// A population of good schedules that keeps its members apart.

export interface Schedule {
  /** Its longest path in the current frame. */
  readonly length: number;
  /** By task, from the frame's origin. */
  readonly starts: Int32Array;
  readonly modes: Int32Array;
  /** Two schedules are as far apart as the differences of these add up to. */
  readonly traits: Int32Array;
}

function isNear({ traits: one }: Schedule, { traits: other }: Schedule, radius: number): boolean {
  let distance = 0;
  for (let task = 0; task < one.length && distance <= radius; task++) {
    // The absolute value without a branch, which would often be mispredicted.
    const difference = (one[task] - other[task]) | 0;
    distance += ((difference ^ (difference >> 31)) - (difference >> 31)) | 0;
  }
  return distance <= radius;
}

export class Pool<Member extends Schedule> {
  /** Shortest first. */
  members: Member[] = [];

  /** Of the schedules within `radius` of each other only the best stays, and on a tie the newcomer. */
  admit(newcomer: Member, radius: number, capacity: number): void {
    const { members } = this;
    let place = 0;
    for (; place < members.length && members[place].length < newcomer.length; place++) {
      if (isNear(newcomer, members[place], radius)) return;
    }
    let held = newcomer;
    for (let index = place, count = members.length; index < count; index++) {
      const member = members[index];
      if (isNear(newcomer, member, radius)) continue;
      members[place++] = held;
      held = member;
    }
    members[place++] = held;
    members.length = Math.min(place, capacity);
  }
}
