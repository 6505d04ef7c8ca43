// The values of an enum, and how they compare and are stored.
import { refuse, type Subject } from './arguments.js';
import { rangeDomain, type Domain } from './domain.js';
import { describe, describeThrown } from './errors.js';

export type KeyFunction = (value: never) => unknown;

const isKey = (key: unknown): boolean => typeof key === 'string' || Number.isFinite(key);
const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null;

/** A key function is written for the app's objects, so it may fail on anything else, such as `null`. */
function tryKey(key: KeyFunction, value: unknown): unknown {
  try {
    const result = key(value as never);
    return isKey(result) ? result : undefined;
  } catch {
    return undefined;
  }
}

function requireKey(key: KeyFunction, value: unknown, what: Subject): unknown {
  if (!isObject(value)) return tryKey(key, value) ?? value;
  let result: unknown;
  try {
    result = key(value as never);
  } catch (thrown) {
    refuse(
      what,
      `has a key function that threw ${describeThrown(thrown)} on ${describe(value)}. Make it cope with every value.`,
    );
  }
  if (isKey(result)) return result;
  return refuse(what, `has the key ${describe(result)} for ${describe(value)}. A key must be a string or a number.`);
}

function toJson(value: unknown): string | undefined {
  try {
    return JSON.stringify(value);
  } catch {
    return undefined;
  }
}

export class EnumValues {
  readonly values: unknown[] = [];
  /** What `solution.values` holds for each value: its key, or else the value itself. */
  readonly stored: unknown[] = [];
  readonly domain: Domain;
  private readonly byStored = new Map<unknown, number>();
  private sharedCodes: number[] | undefined;
  private byJson: Map<string | undefined, number> | undefined;

  constructor(
    given: readonly unknown[],
    stored: readonly unknown[],
    readonly key: KeyFunction | undefined,
    private readonly codeBook: Map<unknown, number>,
    what: Subject,
  ) {
    given.forEach((value, index) => {
      if (value === undefined) refuse(what, `has undefined as value ${index}, which JSON cannot store. Use null.`);
      const earlier = this.byStored.get(stored[index]);
      if (earlier === undefined) {
        this.byStored.set(stored[index], this.values.length);
        this.values.push(value);
        this.stored.push(stored[index]);
      } else if (key !== undefined && this.values[earlier] !== value) {
        refuse(what, `has two values with the key ${describe(stored[index])}. Give each value a key of its own.`);
      }
    });
    if (this.values.length === 0) refuse(what, 'has no values. Give it at least one, such as null for "nothing".');
    this.domain = rangeDomain(0, this.values.length - 1);
  }

  /** By index: a number that every enum of the model gives to the same stored value. */
  get codes(): readonly number[] {
    const { codeBook } = this;
    return (this.sharedCodes ??= this.stored.map(
      (stored) => codeBook.get(stored) ?? codeBook.set(stored, codeBook.size).size - 1,
    ));
  }

  /** The index of a value, or -1. */
  indexOf(value: unknown): number {
    if (this.key === undefined) return this.byStored.get(value) ?? -1;
    const key = tryKey(this.key, value);
    return key === undefined ? this.values.indexOf(value) : (this.byStored.get(key) ?? -1);
  }

  /** The index of what `solution.values` held, perhaps after a trip through JSON, or -1. */
  indexOfStored(stored: unknown): number {
    const index = this.byStored.get(stored) ?? this.indexOf(stored);
    if (index >= 0 || this.key !== undefined || stored === undefined) return index;
    if (this.byJson === undefined) {
      this.byJson = new Map();
      for (const [at, value] of this.values.entries()) {
        const json = toJson(value);
        // Values that JSON cannot tell apart match nothing.
        this.byJson.set(json, json === undefined || this.byJson.has(json) ? -1 : at);
      }
    }
    return this.byJson.get(toJson(stored)) ?? -1;
  }
}

/** Shares equal lists of values, which saves memory and lets rules over them share their tables. */
export class EnumValuesPool {
  private readonly ids = new Map<unknown, number>();
  private readonly bySignature = new Map<string, EnumValues>();
  private readonly codeBook = new Map<unknown, number>();
  private latest: EnumValues | undefined;

  get(given: readonly unknown[], key: KeyFunction | undefined, what: Subject): EnumValues {
    const stored = key === undefined ? given : given.map((value) => requireKey(key, value, what));
    const matches = (other: EnumValues): boolean =>
      other.values.length === given.length &&
      (other.key === undefined) === (key === undefined) &&
      given.every((value, index) => value === other.values[index] && stored[index] === other.stored[index]);
    if (this.latest !== undefined && matches(this.latest)) return this.latest;
    const signature = given.map((value) => this.idOf(value)).join();
    const known = this.bySignature.get(signature);
    this.latest =
      known !== undefined && matches(known) ? known : new EnumValues(given, stored, key, this.codeBook, what);
    this.bySignature.set(signature, this.latest);
    return this.latest;
  }

  private idOf(value: unknown): number {
    const id = this.ids.get(value) ?? this.ids.size;
    this.ids.set(value, id);
    return id;
  }
}

/** Numbers the values of several enums so that equal values get equal numbers. */
export function shareCodes(enums: Iterable<EnumValues>): Map<EnumValues, number[]> {
  const distinct = [...new Set(enums)];
  // Where only some have keys, an object that one of those holds goes by its key in all.
  const keys = new Map<unknown, unknown>();
  for (const { key, values, stored } of distinct) {
    if (key !== undefined) values.forEach((value, index) => keys.has(value) || keys.set(value, stored[index]));
  }
  const codes = new Map<unknown, number>();
  const codeOf = (value: unknown): number => {
    const identity = keys.get(value) ?? value;
    if (!codes.has(identity)) codes.set(identity, codes.size);
    return codes.get(identity) as number;
  };
  return new Map(distinct.map((each) => [each, each.values.map(codeOf)]));
}
