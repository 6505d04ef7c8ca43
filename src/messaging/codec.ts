// Turns a flat message into bytes and back: JSON, followed by the typed arrays in the message's own fields.
// Arrays keep the machine's byte order, which is little-endian wherever Node and browsers are in common use.

const ARRAY_TYPES = [Uint8Array, Int32Array, Float64Array];
/** JSON has no infinity, so one travels as an object with this key. */
const INFINITE = '$myrmex.infinite';

type Head = [fields: Record<string, unknown>, arrays: [field: string, type: number, length: number][]];

function markInfinite(_: string, value: unknown): unknown {
  return value === Infinity || value === -Infinity ? { [INFINITE]: Math.sign(value) } : value;
}

function restoreInfinite(_: string, value: unknown): unknown {
  const sign = (value as Record<string, number> | null)?.[INFINITE];
  return sign === undefined ? value : sign * Infinity;
}

export function encode(message: object): Uint8Array {
  const head: Head = [{}, []];
  const bodies: Uint8Array[] = [];
  for (const [field, value] of Object.entries(message)) {
    const type = ARRAY_TYPES.findIndex((Type) => value instanceof Type);
    if (type < 0) head[0][field] = value;
    else {
      head[1].push([field, type, value.length]);
      bodies.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    }
  }
  // A replacer is slow, and only a null can stand for an infinity.
  const plain = JSON.stringify(head);
  const text = new TextEncoder().encode(plain.includes('null') ? JSON.stringify(head, markInfinite) : plain);
  return concatenate([new Uint8Array(Uint32Array.of(text.length).buffer), text, ...bodies]);
}

/** Throws if the bytes are no message. */
export function decode(bytes: Uint8Array): object {
  let offset = 0;
  const take = (length: number): ArrayBuffer => {
    if (!(Number.isInteger(length) && length >= 0 && offset + length <= bytes.length))
      throw new RangeError('A message is shorter than it says.');
    return new Uint8Array(bytes.subarray(offset, (offset += length))).buffer;
  };
  const text = new TextDecoder().decode(take(new Uint32Array(take(4))[0]));
  const [fields, arrays] = JSON.parse(text, text.includes(INFINITE) ? restoreInfinite : undefined) as Head;
  const bodies = arrays.map(([field, type, length]) => {
    const Type = ARRAY_TYPES[type];
    return [field, new Type(take(length * Type.BYTES_PER_ELEMENT))];
  });
  return { ...fields, ...Object.fromEntries(bodies) };
}

export function concatenate(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const whole = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    whole.set(piece, offset);
    offset += piece.length;
  }
  return whole;
}
