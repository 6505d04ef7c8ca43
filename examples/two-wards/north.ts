// The north ward's part. Only its own process loads this file.
import { count } from 'myrmex';
import { createWard, DAYS, RELIEF, shiftsIn } from './ward.js';

export const ward = createWard('north', 'south', ['Ann', 'Bo', 'Cy', 'Di']);
const { model, rota } = ward;

DAYS.forEach((name, day) => {
  const staff = Object.values(rota).map((week) => week[day]);
  model.constraint(count(staff, 'night').eq(1)).named(`one nurse on ${name} night`);
  model.soft(20).penalty(count(staff, 'day').shortfall(2)).named(`two nurses on ${name}`);
  model
    .constraint([rota.Ann[day], rota.Bo[day]], (ann, bo) => ann === 'off' || ann !== bo)
    .named('Ann and Bo are kept apart during a grievance');
});
model.constraint(count(rota.Cy, 'night').eq(0)).named('Cy has a medical exemption from nights');
model.soft(5).constraint(rota.Di[4].eq('off')).named('Di has an interview on Friday');
for (const nurse of RELIEF) model.soft(3).penalty(shiftsIn(rota[nurse])).named(`what the north pays for ${nurse}`);
