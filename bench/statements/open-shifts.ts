// A roster the other way round: each shift is a variable whose value is a person. The data is generated from a seed.
import { count, Model } from 'myrmex';
import { range } from '../../examples/range.js';
import { seeded } from '../seeded.js';

const DAYS = 28;
const SKILLS = 5;
const REST_HOURS = 11;
const STARTS = [6, 8, 10, 14, 16, 22];

export function openShiftsModel(shiftCount: number, peopleCount: number, seed: number) {
  const { below } = seeded(seed);
  const people = range(peopleCount).map((index) => ({
    name: `person ${index}`,
    skills: [index % SKILLS, below(SKILLS)],
    leave: range(3).map(() => below(DAYS)),
    dislikedStart: STARTS[below(STARTS.length)],
  }));
  const shifts = range(shiftCount).map((index) => {
    const [day, hour] = [index % DAYS, STARTS[below(STARTS.length)]];
    return { day, hour, start: 24 * day + hour, end: 24 * day + hour + 6 + 2 * below(4), skill: below(SKILLS) };
  });

  const model = new Model();
  const takers = shifts.map(({ day, skill }, index) => {
    const able = people.filter(({ skills, leave }) => skills.includes(skill) && !leave.includes(day));
    return model.enumVar(`shift ${index}`, able, { key: ({ name }) => name });
  });
  shifts.forEach((shift, index) => {
    shifts.slice(0, index).forEach((other, otherIndex) => {
      const areClose = shift.start < other.end + REST_HOURS && other.start < shift.end + REST_HOURS;
      if (areClose) model.constraint(takers[index].ne(takers[otherIndex]));
    });
    model.soft(1).penalty(takers[index].map(({ dislikedStart }) => +(dislikedStart === shift.hour)));
  });
  const share = Math.ceil(shiftCount / peopleCount);
  for (const person of people) {
    const load = count(takers, person);
    model.constraint(load.le(share + 2));
    model.soft(5).penalty(load.minus(share).abs());
  }
  return { model, people, shifts, takers, restHours: REST_HOURS };
}
