import { describe, expect, it } from 'vitest';
import { Random } from '../../src/engines/random.js';
import { decode, encode } from '../../src/messaging/codec.js';
import { LAST_PIECE, readFrame, writeFrame } from '../../src/messaging/frames.js';
import { ReliableLink } from '../../src/messaging/reliable-link.js';

/** Two links on a wire that does each kind of harm to a share of the frames. */
function pair(random, share, frameBytes = 200) {
  const wire = [];
  const ends = [0, 1].map((side) => {
    const end = { got: [], closures: [], largest: 0, written: 0 } as any;
    end.link = new ReliableLink({
      frameBytes,
      timeoutMs: 10_000,
      write(bytes) {
        end.largest = Math.max(end.largest, bytes.length);
        end.written += bytes.length;
        if (random.next() < share) bytes[random.below(bytes.length)] ^= 1 << random.below(8);
        const copies = random.next() < share ? 2 * random.below(2) : 1;
        for (let copy = 0; copy < copies; copy++)
          wire.splice(random.next() < share ? random.below(wire.length) : wire.length, 0, [1 - side, bytes]);
      },
      onMessage: (message) => end.got.push(message),
      onClose: (reason) => end.closures.push(reason),
    });
    return end;
  });
  function tick(isUp = true) {
    for (const [side, bytes] of wire.splice(0)) {
      const frame = readFrame(bytes);
      if (frame !== undefined && isUp) ends[side].link.accept(frame);
    }
    for (const { link } of ends) link.tick();
  }
  return { ends, tick };
}

describe('a reliable link', () => {
  it('delivers every message once and in order, through losses, repeats, damage and outages', () => {
    for (let seed = 0; seed < 20; seed++) {
      const random = new Random(seed);
      const { ends, tick } = pair(random, 0.3 * random.next());
      const sent = [[], []];
      for (let turn = 0; turn < 600; turn++) {
        const side = random.below(2);
        const message = { turn, values: Float64Array.from({ length: random.below(100) }, () => random.next()) };
        if (turn < 60) ends[side].link.send((sent[side][sent[side].length] = message));
        tick(turn < 30 || turn > 120);
      }
      expect([ends[1].got, ends[0].got], `seed ${seed}`).toEqual(sent);
      expect(ends.flatMap(({ closures }) => closures)).toEqual([]);
      expect(Math.max(ends[0].largest, ends[1].largest)).toBe(200);
    }
  });

  it('holds back a large message until its reader has caught up', () => {
    const { ends, tick } = pair(new Random(0), 0, 2 ** 20);
    ends[0].link.send({ values: new Int32Array(3_000_000).fill(7) });
    expect(ends[0].written).toBeLessThan(2_300_000);
    for (let turn = 0; turn < 20; turn++) tick();
    expect(ends[1].got[0].values.reduce((total, value) => total + value)).toBe(21_000_000);
  });

  it('closes once, with a reason, on silence and on a message that is malformed', () => {
    const silent = pair(new Random(0), 0);
    for (let turn = 0; turn < 500; turn++) silent.tick(false);
    expect(silent.ends[0].closures).toEqual(['Nothing was heard for 10000 ms.']);

    const { ends, tick } = pair(new Random(0), 0);
    ends[0].link.accept(
      readFrame(writeFrame({ kind: LAST_PIECE, number: 0, received: 0, body: Uint8Array.of(9, 9, 9, 9) })),
    );
    tick();
    for (const { closures } of ends) expect(closures).toEqual([expect.stringMatching(/refused.*shorter/)]);
  });
});

it('encodes typed arrays, gaps, infinities and any text exactly', () => {
  const message = {
    hints: Float64Array.of(0, NaN, 2 ** 53 - 1, 5).subarray(1, 3),
    kinds: Uint8Array.of(1, 2, 3),
    inputs: Int32Array.of(-1),
    nested: { limit: Infinity, floor: -Infinity, none: null, names: ['é', '\ud800', '__proto__'] },
  };
  expect(decode(encode(message))).toEqual(message);
});
