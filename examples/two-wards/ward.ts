// What both wards know: the week, the relief nurses that they share, and how a ward's rota is laid out.
import { Model, sum, type EnumVar } from 'myrmex';

export const DAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
export const RELIEF = ['Rae', 'Sol'];
const SHIFTS = ['off', 'day', 'night'] as const;

export type Week = EnumVar<(typeof SHIFTS)[number]>[];

export interface Ward {
  readonly model: Model;
  /** By nurse, the relief nurses included: their shifts on this ward. These are what the ward decides. */
  readonly rota: Record<string, Week>;
}

export function shiftsIn(week: Week): ReturnType<typeof sum> {
  return sum(week.map((day) => day.ne('off')));
}

/** A ward's model, with the rules that are no secret. It declares the other ward's relief shifts, to read them. */
export function createWard(name: string, other: string, nurses: readonly string[]): Ward {
  const model = new Model();
  const weekOf = (ward: string, nurse: string): Week =>
    DAYS.map((day) => model.enumVar(`${ward}/${nurse}/${day}`, SHIFTS));
  const rota = Object.fromEntries([...nurses, ...RELIEF].map((nurse) => [nurse, weekOf(name, nurse)]));

  for (const [nurse, here] of Object.entries(rota)) {
    const weeks = RELIEF.includes(nurse) ? [here, weekOf(other, nurse)] : [here];
    model.constraint(sum(weeks.map(shiftsIn)).le(5)).named(`${nurse} works at most five shifts`);
    DAYS.forEach((_, day) => {
      model.constraint(sum(weeks.map((week) => week[day].ne('off'))).le(1)).named(`${nurse} is on one ward at a time`);
      for (const before of day > 0 ? weeks : []) {
        for (const after of weeks)
          model
            .constraint(before[day - 1].eq('night').implies(after[day].ne('day')))
            .named(`${nurse} rests after a night`);
      }
    });
  }
  return { model, rota };
}
