import { describe, expect, it } from 'vitest';
import { KINDS } from '../../src/constraints/registry.js';
import { DirectEvaluator } from '../../src/engines/direct.js';
import { Random } from '../../src/engines/random.js';
import { positionOf } from '../../src/expressions/domain.js';
import { finish } from '../../src/expressions/steps.js';
import { Arrangement } from '../../src/strategies/local-search/scheduling/general/arrangement.js';
import { Decoder } from '../../src/strategies/local-search/scheduling/general/decoder.js';
import { layOut } from '../../src/strategies/local-search/scheduling/general/layout.js';
import { Moves } from '../../src/strategies/local-search/scheduling/general/moves.js';
import { arrangeAs } from '../../src/strategies/local-search/scheduling/general/openings.js';
import { Reorderer } from '../../src/strategies/local-search/scheduling/general/reorder.js';
import { evolve } from '../../src/strategies/local-search/scheduling/makespan/evolve.js';
import { isOnMachines } from '../../src/strategies/local-search/scheduling/makespan/machine-breeder.js';
import { Sequences } from '../../src/strategies/local-search/scheduling/makespan/sequences.js';
import { Tabu } from '../../src/strategies/local-search/scheduling/makespan/tabu.js';
import { readShop } from '../../src/strategies/local-search/scheduling/structure/shop.js';
import { compileModel, searchContext } from '../support/random-model.js';
import { campaignOf } from './campaign-of.js';
import { randomShop } from './random-shop.js';

const SCALE = Number(process.env.SHOP_SEEDS ?? 1);
const LARGE = { size: 16, horizon: 400, longest: 9 };

function campaignFor(seed, features, always) {
  const { problem } = compileModel(
    randomShop(seed, { ...LARGE, features, always, goals: ['makespan', 'bounded'] }).model,
  );
  return campaignOf(problem);
}

/** Earliest ends by plain relaxation, which never settles if there is a cycle. */
function plainEnds(sequences, frame) {
  const { project, modes, durations, heads, none } = sequences;
  const ends = project.tasks.map((_, task) => frame.heads[task][modes[task]] + durations[task]);
  for (let pass = 0; pass <= none; pass++) {
    project.tasks.forEach(({ predecessors }, task) => {
      const earlier = heads.onMachine[task];
      const links =
        earlier === none ? predecessors : [...predecessors, { task: earlier, gap: sequences.setup(earlier, task) }];
      for (const link of links) ends[task] = Math.max(ends[task], ends[link.task] + link.gap + durations[task]);
    });
  }
  return ends;
}

describe('decoding', () => {
  it('meets every decoded rule unless it reports an excess, after any moves', () => {
    let clean = 0;
    for (let seed = 0; seed < 120 * SCALE; seed++) {
      const { model, fixed } = randomShop(seed, { ...LARGE, horizon: seed % 2 ? 400 : 80, always: ['machines'] });
      const { problem } = compileModel(model, { fixed });
      const layout = finish(layOut(finish(readShop(problem))));
      const [direct, judge] = [0, 1].map(() => new DirectEvaluator(problem, KINDS));
      const decoder = finish(Decoder.create(layout, direct));
      const reorderer = finish(Reorderer.create(layout));
      const random = new Random(seed);
      const moves = new Moves(layout, reorderer, random);
      const arrangement = new Arrangement(layout);
      arrangeAs(layout, reorderer, problem.lower, new Float64Array(), arrangement);
      for (let move = 0; move < 60; move++) {
        finish(decoder.decode(arrangement));
        finish(judge.score(direct.values));
        const isInDomain = problem.domains.every(
          (domain, variable) => positionOf(domain, direct.values[variable]) >= 0,
        );
        const broken = problem.constraints.filter((node, index) => layout.isDecoded[index] && judge.values[node] === 0);
        const isClean = arrangement.excesses.every((excess) => excess === 0);
        if (!isInDomain || (isClean && broken.length > 0)) expect.fail(`seed ${seed}, move ${move}`);
        clean += +isClean;
        if (move % 10 === 9 && isClean && !layout.hasMaximalGaps) {
          const starts = arrangement.starts.join();
          finish(finish(Decoder.create(layout, new DirectEvaluator(problem, KINDS))).decode(arrangement));
          expect(starts, `seed ${seed}, move ${move}, against a fresh decoder`).toBe(arrangement.starts.join());
        }
        moves.change(arrangement, random.below(LARGE.size));
      }
    }
    expect(clean).toBeGreaterThan(2500 * SCALE);
  });

  it('keeps longest paths right through tabu moves, with links, set-ups and machine choices', () => {
    let moved = 0;
    for (let seed = 0; seed < 60 * SCALE; seed++) {
      const { project, frame } = campaignFor(seed, ['releases', 'gaps', 'choices', 'setups', 'zero'], ['machines']);
      expect(isOnMachines(project)).toBe(true);
      const sequences = new Sequences(project, frame);
      sequences.load(Int32Array.from(project.tasks.keys()), new Int32Array(LARGE.size));
      const tabu = new Tabu(sequences, new Random(seed));
      for (let move = 0; move < 60 && tabu.step(0); move++, moved++) {
        const ends = plainEnds(sequences, frame);
        const length = Math.max(...ends.map((end, task) => end + frame.tails[task][sequences.modes[task]]));
        const fromTails = Math.max(
          ...ends.map((_, task) => sequences.tails.reach[task] + frame.heads[task][sequences.modes[task]]),
        );
        expect(
          [...sequences.heads.reach.subarray(0, LARGE.size), sequences.length, fromTails].join(),
          `seed ${seed}`,
        ).toBe([...ends, length, length].join());
      }
    }
    expect(moved).toBeGreaterThan(2000 * SCALE);
  });

  it.each([
    ['machines', ['choices', 'setups', 'pairs']],
    ['shared', ['machines']],
  ])('makes only valid records on %s where it claims to see the whole problem', (resource, extra) => {
    let records = 0;
    for (let seed = 0; seed < 50 * SCALE; seed++) {
      const campaign = campaignFor(seed, ['releases', 'gaps', 'zero', 'stretch', ...extra], [resource]);
      if (!campaign.isFaithful) continue;
      const context = searchContext(campaign.project.shop.problem, { seed, maxSteps: 5000 });
      const onRecord = (_, isSolution) => expect(isSolution, `seed ${seed}, record ${records++}`).toBe(true);
      context.drive(evolve(context, campaign, onRecord));
    }
    expect(records).toBeGreaterThan(40 * SCALE);
  });
});
