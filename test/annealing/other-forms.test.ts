import { describe, expect, it } from 'vitest';
import { KINDS } from '../../src/constraints/registry.js';
import { DirectEvaluator } from '../../src/engines/direct.js';
import { Random } from '../../src/engines/random.js';
import { nextTuple, valueAt } from '../../src/expressions/domain.js';
import { finish } from '../../src/expressions/steps.js';
import { allDifferent, any, count, countDistinct, element, localSearch, max, Model, sum } from '../../src/index.js';
import { compareCosts } from '../../src/problem/problem.js';
import { gatherClashes } from '../../src/strategies/local-search/restating/clashes.js';
import { splitSlots } from '../../src/strategies/local-search/restating/slots.js';
import { removeSwitches } from '../../src/strategies/local-search/restating/switches.js';
import { countValuesInUse } from '../../src/strategies/local-search/restating/values-in-use.js';
import { compileModel } from '../support/compiled.js';
import { range } from './structured-models.js';

const pairsOf = (items) => items.flatMap((one, index) => items.slice(0, index).map((other) => [other, one]));

// Each model has the form, or by some chance a flaw that makes restating it as that form wrong.

function switchedTasks(model, random, chance) {
  const tasks = range(3).map((index) => ({ start: model.intVar(`start ${index}`, 0, 5), length: 1 + random.below(3) }));
  for (const [index, [one, other]] of pairsOf(tasks).entries()) {
    const bit = model.boolVar(`order ${index}`);
    const [oneEnd, otherEnd] = [one, other].map(({ start, length }) => start.plus(length));
    const large = 4 + random.below(6);
    if (chance(0.5)) model.constraint(bit.implies(oneEnd.le(other.start)));
    else model.constraint(oneEnd.le(other.start.plus(large).minus(sum([bit]).times(large))));
    if (chance(0.5)) model.constraint(bit.or(otherEnd.le(one.start)));
    else model.constraint(otherEnd.le(one.start.plus(sum([bit]).times(chance(0.9) ? large : -1))));
    if (chance(0.15)) model.soft(2).constraint(chance(0.5) ? bit : bit.not());
    if (chance(0.15)) model.constraint(bit.implies(one.start.ge(2)));
  }
  model.minimize(max(tasks.map(({ start, length }) => start.plus(length))));
}

function valuesInUse(model, random, chance) {
  const variables = range(5).map((index) => model.intVar(`item ${index}`, 0, 3));
  for (const [one, other] of pairsOf(variables)) if (chance(0.5)) model.constraint(one.ne(other));
  for (const value of range(chance(0.3) ? 3 : 4)) {
    const takes = (variable) => (chance(0.02) ? variable.ge(value) : variable.eq(value));
    model.soft(chance(0.05) ? 2 : 3).penalty(sum([any(variables.filter(() => chance(0.9)).map(takes))]));
  }
}

function clashesInPairs(model, random, chance) {
  const items = range(4).map((index) => {
    const made = () => model.intVar(`time ${index}`, random.below(2), 2);
    const early = chance(0.5) ? made() : undefined;
    const room = model.enumVar(`room ${index}`, chance(0.5) ? ['hall', 'lab'] : ['lab', 'hall']);
    return { time: early ?? made(), room };
  });
  for (const [one, other] of pairsOf(items)) {
    if (chance(0.1)) model.constraint(one.time.ne(other.time));
    else if (chance(0.93))
      model.constraint(one.time.ne(other.time).or((chance(0.97) ? one : items[0]).room.ne(other.room)));
  }
  for (const { time, room } of items) model.soft(1).penalty(time.plus(sum([room.eq('lab')]).times(random.below(3))));
}

function slotVariables(model, random, chance) {
  const rooms = 2;
  const slots = range(4).map((index) => {
    const times = range(3).filter((time) => time !== index || chance(0.7));
    const values = times.flatMap((time) => range(rooms).map((room) => rooms * time + room));
    return model.intVar(`slot ${index}`, chance(0.04) ? values.slice(1) : values);
  });
  const extra = model.intVar('extra', 0, 2);
  const times = slots.map((slot) => slot.div(rooms));
  model.constraint(allDifferent(slots));
  model.constraint(times[0].ne(times[1]));
  if (chance(0.5)) model.constraint(slots[2].lt(slots[3]));
  if (chance(0.1)) model.soft(4).constraint(slots[1].eq(3));
  model.soft(2).penalty(count([...times, extra], random.below(3)).excess(1));
  model.soft(1).penalty(countDistinct(slots.slice(1).map((slot) => slot.mod(rooms))));
  for (const slot of slots) model.soft(1).penalty(element([random.below(4), 4], slot.mod(rooms)));
}

function* assignments({ domains }) {
  const sizes = domains.map(({ size }) => size);
  const positions = sizes.map(() => 0);
  do yield Float64Array.from(positions, (position, variable) => valueAt(domains[variable], position));
  while (nextTuple(positions, sizes));
}

const FORMS = {
  'switches between two rules': [switchedTasks, removeSwitches],
  'costs for each value in use': [valuesInUse, countValuesInUse],
  'clashes in pairs': [clashesInPairs, gatherClashes],
  'slots of a time and a room': [slotVariables, splitSlots],
};

describe.each(Object.entries(FORMS))('restating %s', (_, [build, restate]) => {
  const modelOf = (seed) => {
    const [model, random] = [new Model(), new Random(seed)];
    build(model, random, (probability) => random.next() < probability);
    return model;
  };

  it('keeps every solution and its cost, and adds none', () => {
    let [restated, solutions] = [0, 0];
    for (const seed of range(30)) {
      const { problem } = compileModel(modelOf(seed));
      const restatement = finish(restate(problem));
      if (restatement === undefined) continue;
      restated++;
      const [stated, other] = [problem, restatement.problem].map((each) => new DirectEvaluator(each, KINDS));
      const verdict = (direct, values) => {
        const { broken, costs } = finish(direct.score(values));
        return broken === 0 ? costs.join() : 'broken';
      };
      const differences = [];
      for (const values of assignments(restatement.problem))
        if (verdict(other, values) !== verdict(stated, restatement.decode(values))) differences.push(values);
      for (const values of assignments(problem)) {
        const known = verdict(stated, values);
        solutions += +(known !== 'broken');
        if (known !== 'broken' && verdict(other, restatement.encode(values)) !== known) differences.push(values);
      }
      expect(differences.slice(0, 1), `seed ${seed}`).toEqual([]);
    }
    expect(restated).toBeGreaterThan(8);
    expect(solutions).toBeGreaterThan(100);
  });

  it('lets local search reach the optimum', async () => {
    for (const seed of range(8)) {
      const model = modelOf(seed);
      const { problem } = compileModel(model);
      const direct = new DirectEvaluator(problem, KINDS);
      const scores = [...assignments(problem)].map((values) => finish(direct.score(values)));
      const [least] = scores.flatMap(({ broken, costs }) => (broken === 0 ? [costs] : [])).sort(compareCosts);
      const { best } = await model.solve({ strategy: localSearch(), maxSteps: 30_000, seed }).result();
      expect(best?.cost, `seed ${seed}`).toBe(least?.[0]);
    }
  });
});
