// The one place where a file's bytes become text.
import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import iconv from 'iconv-lite';
import { InputError } from './lines.js';

const LARGEST_FILE = 100_000_000;
const FALLBACK = 'windows-1252';
/** UTF-32 comes first, since its little-endian mark begins with that of UTF-16. */
const MARKS = { 'utf-32le': 'fffe0000', 'utf-32be': '0000feff', 'utf-16le': 'fffe', 'utf-16be': 'feff' };

export interface DecodeOptions {
  /** For a file in a legacy code page, which its bytes cannot reveal. */
  encoding?: string;
  /** Told when the code page had to be assumed. */
  warn?: (message: string) => void;
}

/** Every format here is mostly ASCII, so UTF-16 without a mark shows as zeros in every other byte. */
function wideEncoding(bytes: Buffer): string | undefined {
  const marked = Object.entries(MARKS).find(([, mark]) => bytes.toString('hex', 0, 4).startsWith(mark));
  if (marked) return marked[0];
  const head = bytes.subarray(0, 1024);
  const zerosAt = (parity: number) => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zerosAt(1) > head.length / 4) return 'utf-16le';
  return zerosAt(0) > head.length / 4 ? 'utf-16be' : undefined;
}

export function decode(bytes: Buffer, { encoding, warn }: DecodeOptions = {}): string {
  if (encoding !== undefined && !iconv.encodingExists(encoding as string)) {
    throw new InputError(`"${encoding}" is no known encoding. Try one such as utf-8, windows-1250 or shift_jis.`);
  }
  const known = wideEncoding(bytes) ?? encoding;
  if (known !== undefined) return iconv.decode(bytes, known);
  const text = iconv.decode(bytes, 'utf-8');
  if (isUtf8(bytes)) return text;
  // Invalid bytes have become U+FFFD. Any other letter beyond ASCII shows that no one code page was used.
  if (/[\x80-\ufffc]/.test(text)) {
    const line = text.slice(0, text.indexOf('\ufffd')).split(/\r\n?|\n/).length;
    throw new InputError(`Line ${line}: a byte here is not UTF-8, unlike others. Mend it, or pass --encoding.`);
  }
  warn?.(`The file is not UTF-8, so it was read as ${FALLBACK}. If names look wrong, pass --encoding.`);
  return iconv.decode(bytes, FALLBACK);
}

export function readText(path: string | URL, options?: DecodeOptions): string {
  const file = statSync(path, { throwIfNoEntry: false });
  if (file === undefined) throw new InputError('There is no such file.');
  if (file.isDirectory()) throw new InputError('This is a folder. Name a file in it.');
  if (file.size > LARGEST_FILE) throw new InputError(`The file has ${file.size} bytes; the limit is ${LARGEST_FILE}.`);
  return decode(readFileSync(path), options);
}
