// The south ward's part. Only its own process loads this file.
import { count } from 'myrmex';
import { createWard, DAYS, RELIEF, shiftsIn } from './ward.js';

export const ward = createWard('south', 'north', ['Eve', 'Flo', 'Gus']);
const { model, rota } = ward;

DAYS.forEach((name, day) => {
  const staff = Object.values(rota).map((week) => week[day]);
  model.constraint(count(staff, 'night').eq(1)).named(`one nurse on ${name} night`);
  model
    .soft(20)
    .penalty(count(staff, 'day').shortfall(day < 5 ? 2 : 1))
    .named(`enough nurses on ${name}`);
});
model.constraint(count(rota.Sol, 'night').eq(0)).named('Sol is not trusted alone at night');
model
  .soft(4)
  .constraint([rota.Eve[5], rota.Eve[6]], (saturday, sunday) => saturday === 'off' && sunday === 'off')
  .named('Eve was promised the weekend');
for (const nurse of RELIEF) model.soft(2).penalty(shiftsIn(rota[nurse])).named(`what the south pays for ${nurse}`);
