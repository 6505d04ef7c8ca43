// Natural use must compile, and each marked misuse must not.
import { count, Model, noOverlap, sum, type Span } from '../../src/index.js';

const model = new Model();
const day = model.enumVar('day', ['off', 'night']);
const x = model.intVar('x', 0, 3);
const flag = model.boolVar('flag');
const task = model.intervalVar('task', { duration: 1, latestEnd: 5 });
const extra = model.intervalVar('extra', { duration: 1, latestEnd: 5, optional: true });
const { value } = model.evaluate({});

model.constraint([day, x, flag, task], (shift, size, isOn, span) => shift === 'off' && isOn && size < span.end);
model.minimize(sum(new Set([x, flag, 3])).plus(count([day], 'night')));
model.constraint(noOverlap([task, extra]).implies(flag));
export const read: ['off' | 'night', number, boolean, Span] = [value(day), value(x), value(flag), value(task)];

// @ts-expect-error An optional task may be absent.
export const span: Span = value(extra);
// @ts-expect-error It is no value of the enum.
day.eq('nite');
// @ts-expect-error An enum is no integer.
x.plus(day);
// @ts-expect-error An integer is no condition.
model.constraint(x);
// @ts-expect-error A boolean is no condition.
model.constraint(true);
// @ts-expect-error The argument is a string.
model.constraint([day], (shift: number) => shift > 0);
// @ts-expect-error A predicate returns a boolean.
model.constraint([x], (size) => size);
// @ts-expect-error The option is timeLimitMs.
model.solve({ timeLimit: 5 });
