import iconv from 'iconv-lite';
import { describe, expect, it, vi } from 'vitest';
import { decode, readText } from '../../examples/input/decode.js';
import { InputError } from '../../examples/input/lines.js';
import { SAMPLES } from './samples.js';

const encoded = (encoding: string, addBOM: boolean) => (text: string) => iconv.encode(text, encoding, { addBOM });
const edited = (pattern: RegExp, replacement: string) => (text: string) =>
  Buffer.from(text.replace(pattern, replacement));

const VARIANTS = {
  'a byte-order mark': encoded('utf-8', true),
  'UTF-16': encoded('utf-16le', true),
  'big-endian UTF-16': encoded('utf-16be', true),
  'UTF-16 with no mark': encoded('utf-16le', false),
  'big-endian UTF-16 with no mark': encoded('utf-16be', false),
  'UTF-32': encoded('utf-32le', true),
  'a legacy code page': encoded('windows-1252', false),
  'decomposed accents': (text: string) => Buffer.from(text.normalize('NFD')),
  CRLF: edited(/\n/g, '\r\n'),
  CR: edited(/\n/g, '\r'),
  'blank lines': edited(/^/gm, '\n \t\n'),
  'stray spaces': edited(/[ ,|=]|^|$/gm, ' $&\t\u00a0'),
  'no last line end': edited(/\n$/, ''),
  'the end mark of DOS': edited(/$/, '\x1a'),
};

describe.each(Object.entries(SAMPLES))('the %s reader', (_, { text, read }) => {
  it.each(Object.entries(VARIANTS))('reads a file with %s as it reads a clean one', (_, save) => {
    expect(read(decode(save(text)))).toEqual(read(text));
  });

  it('names a line when the file is cut in half or is of another format', () => {
    const others = Object.values(SAMPLES).flatMap((other) => (other.text === text ? [] : [other.text]));
    for (const broken of [text.slice(0, text.length / 2), ...others]) expect(() => read(broken)).toThrow(/^Line \d+: /);
  });

  it('fails with an InputError or not at all, whichever line is missing', () => {
    const lines = text.split('\n');
    const errors = lines.flatMap((_, missing) => {
      try {
        read(lines.filter((_, index) => index !== missing).join('\n'));
        return [];
      } catch (error) {
        return [error];
      }
    });
    expect(errors.length).toBeGreaterThan(0);
    for (const error of errors) expect(error).toBeInstanceOf(InputError);
  });
});

it.each<[keyof typeof SAMPLES, string, string, string]>([
  ['roster', 'L,600,E', 'L,ten,E', 'Line 8: the shift\'s length in minutes must be a whole number, but is "ten".'],
  ['roster', 'L,600,E', 'L,600,X', 'Line 8: there is no shift "X".'],
  ['roster', 'Mei,E=14', 'Zoë,E=14', 'Line 14: the employee "Zoë" is defined a second time.'],
  ['roster', 'Zoë,3', 'Zoë,14', 'Line 19: the day must be from 0 to 13, but is 14.'],
  ['roster', 'Mei,5,E,1', 'Mei,5,E', 'Line 25: the weight is missing.'],
  ['roster', 'Mei,5,E,1', 'Mei,5,E,1,5', 'Line 25: there is a field too many, "5".'],
  ['roster', 'Priya,E', '\x1b[2JPriya,E', 'Line 16: there is a control character here.'],
  ['timetable', 'Rooms: 3', 'Rooms: 4', 'Line 3: this line promises 4 rooms, but the file has 3.'],
  ['timetable', 'Ecology 0 0', 'Ecology 0 4', 'Line 40: the period must be from 0 to 3, but is 4.'],
  ['jobShop', '10 6', '10 5', 'Line 3: a machine must be from 0 to 4, but is 5.'],
  ['project', '0   N', '2   N', 'Line 8: only renewable resources are supported.'],
  ['colouring', 'p edge 40', 'p edge 4000000000', 'Line 2: the number of vertices must be from 1 to 1000000'],
  ['network', '1 2 0', '1 3 0', 'Line 7: a value must be from 0 to 2, but is 3.'],
])('a broken %s (%s) gets its line and the cause', (family, right, wrong, message) => {
  const { text, read } = SAMPLES[family];
  expect(() => read(text.replace(right, wrong).replaceAll('\n', '\r\n'))).toThrow(message);
});

it('the roster reader puts each field in its place, and takes -0 for 0', () => {
  const { text, read } = SAMPLES.roster;
  const { staff, requests, cover } = read(text.replace('0,E,2,100', '0,E,-0,100'));
  expect(staff[3]).toEqual({
    id: 'Omar',
    caps: [
      { shift: 'E', most: 6 },
      { shift: 'L', most: 8 },
    ],
    ...{ maxMinutes: 4800, minMinutes: 3360, maxRun: 5, minRun: 2, minRest: 2, maxWeekends: 1, daysOff: [8, 9] },
  });
  expect(requests[2]).toEqual({ employee: 0, day: 12, shift: 'L', wanted: false, weight: 3 });
  expect(cover[0]).toEqual({ day: 0, shift: 'E', need: 0, under: 100, over: 1 });
});

it('the graph reader drops loops and repeated edges', () => {
  expect(SAMPLES.colouring.read('p edge 3 3\ne 1 2\ne 2 1\ne 3 3').edges).toEqual([[0, 1]]);
});

it('a code page is assumed only with a warning, and can be named', () => {
  const warn = vi.fn();
  const bytes = iconv.encode('Łucja', 'windows-1250');
  expect(decode(bytes, { encoding: 'windows-1250', warn })).toBe('Łucja');
  expect(warn).not.toHaveBeenCalled();
  expect(decode(bytes, { warn })).toBe('£ucja');
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('--encoding'));
  expect(() => decode(bytes, { encoding: 'elvish' })).toThrow(InputError);
});

it('a stray byte in UTF-8 is reported, not taken for a code page', () => {
  const bytes = Buffer.concat([Buffer.from('Zoë\nAndr'), Buffer.from([0xe9])]);
  expect(() => decode(bytes)).toThrow('Line 2: a byte here is not UTF-8');
});

it('a missing file, a folder and an empty file are told apart', () => {
  expect(() => readText(new URL('nothing.txt', import.meta.url))).toThrow('no such file');
  expect(() => readText(new URL('.', import.meta.url))).toThrow('folder');
  expect(() => SAMPLES.roster.read(' \n')).toThrow('no data');
});
