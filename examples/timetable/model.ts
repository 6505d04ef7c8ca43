// A timetable: a period and a room for each lecture. The weights are those of ITC-2007.
import { allDifferent, any, countDistinct, element, Model } from 'myrmex';
import { range } from '../range.js';
import type { Timetable } from './read.js';

export function timetableModel({ days, periodsPerDay, courses, rooms, curricula }: Timetable, model = new Model()) {
  const lectures = courses.map(({ id, open, students, minDays, lectures: size }) => {
    const own = range(size).map((index) => ({
      period: model.intVar(`${id}/${index}/period`, open),
      room: model.intVar(`${id}/${index}/room`, 0, rooms.length - 1),
    }));
    const standing = rooms.map(({ seats }) => Math.max(0, students - seats));
    const daysUsed = countDistinct(own.map(({ period }) => period.div(periodsPerDay)));
    const roomsUsed = countDistinct(own.map(({ room }) => room));
    for (const { room } of own) model.soft(1).penalty(element(standing, room)).named(`${id} seats everyone`);
    model.soft(5).penalty(daysUsed.shortfall(minDays)).named(`${id} spreads over ${minDays} days`);
    model.soft(1).penalty(roomsUsed.excess(1)).named(`${id} stays in one room`);
    return own;
  });

  const places = lectures.flat().map(({ period, room }) => period.times(rooms.length).plus(room));
  model.constraint(allDifferent(places)).named('a room holds one lecture at a time');
  for (const teacher of new Set(courses.map((course) => course.teacher))) {
    const taught = lectures.filter((_, course) => courses[course].teacher === teacher).flat();
    model.constraint(allDifferent(taught.map(({ period }) => period))).named(`${teacher} gives one lecture at a time`);
  }
  for (const curriculum of curricula) {
    const periods = curriculum.courses.flatMap((course) => lectures[course].map(({ period }) => period));
    model.constraint(allDifferent(periods)).named(`${curriculum.id} has one lecture at a time`);
    for (const day of range(days)) {
      const busy = range(periodsPerDay).map((slot) =>
        any(periods.map((period) => period.eq(day * periodsPerDay + slot))),
      );
      busy.forEach((now, slot) => {
        const hasNeighbour = any([busy[slot - 1], busy[slot + 1]].filter(Boolean));
        model.soft(2).constraint(now.implies(hasNeighbour)).named(`${curriculum.id} has no lone lecture`);
      });
    }
  }
  return { model, lectures };
}
