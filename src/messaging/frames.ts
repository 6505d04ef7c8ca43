// The unit that a reliable link puts on the wire: a checksum, a kind, two sequence numbers and a piece of a message.

/** A piece of a message, its last piece, a bare acknowledgement, and the end of the link with a reason. */
export const [PIECE, LAST_PIECE, ACKNOWLEDGE, CLOSE] = [0, 1, 2, 3];
export const HEADER_BYTES = 16;

export interface Frame {
  readonly kind: number;
  /** Pieces are numbered from 0. */
  readonly number: number;
  /** How many pieces its sender has had, without a gap. */
  readonly received: number;
  readonly body: Uint8Array;
}

function checksumOf(view: DataView): number {
  const { byteLength } = view;
  let sum = byteLength;
  let at = 4;
  for (; at + 4 <= byteLength; at += 4) sum = Math.imul(sum ^ (sum >>> 15) ^ view.getInt32(at, true), 0x2c1b3c6d);
  for (; at < byteLength; at++) sum = Math.imul(sum ^ (sum >>> 15) ^ view.getUint8(at), 0x2c1b3c6d);
  return sum;
}

export function writeFrame({ kind, number, received, body }: Frame): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES + body.length);
  const view = new DataView(bytes.buffer);
  view.setUint32(4, kind);
  view.setUint32(8, number);
  view.setUint32(12, received);
  bytes.set(body, HEADER_BYTES);
  view.setInt32(0, checksumOf(view));
  return bytes;
}

/** Gives nothing for bytes that are damaged, or no frame at all. */
export function readFrame(bytes: Uint8Array): Frame | undefined {
  if (bytes.length < HEADER_BYTES) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (view.getInt32(0) !== checksumOf(view) || view.getUint32(4) > CLOSE) return undefined;
  const [kind, number, received] = [view.getUint32(4), view.getUint32(8), view.getUint32(12)];
  return { kind, number, received, body: bytes.subarray(HEADER_BYTES) };
}

export function closingFrame(reason: string): Uint8Array {
  return writeFrame({ kind: CLOSE, number: 0, received: 0, body: new TextEncoder().encode(reason) });
}
