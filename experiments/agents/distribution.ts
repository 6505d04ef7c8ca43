// Migration and flow control in distributed CSAA, observed on the in-process network.
import { Random } from '../../src/engines/random.js';
import { Model, type Result } from '../../src/index.js';
import { searchOnHosts } from '../../src/strategies/agents/csaa/hosts.js';
import type { CsaaMessage } from '../../src/strategies/agents/csaa/messages.js';
import { hostSettings, type HostOptions } from '../../src/strategies/agents/csaa/options.js';
import type { Setting } from '../../src/strategies/agents/society.js';
import { csaaSettings, type SwarmOptions } from '../../src/strategies/ants/csaa/options.js';
import { builtIn, type Strategy } from '../../src/strategies/strategy.js';
import { upTo } from './binary-problems.js';
import { stateColouring, twoClusters } from './colourings.js';

/** `csaa({ hosts })` under chosen network conditions. */
export function csaaUnder(setting: Setting<CsaaMessage>, hosts: HostOptions, swarm?: SwarmOptions): Strategy {
  return builtIn({
    name: 'csaa',
    isComplete: swarm?.cycles !== undefined,
    search: (context) => searchOnHosts(context, csaaSettings(swarm), hostSettings(hosts), setting),
  });
}

export interface MigrationTrial {
  /** The rules whose variables are on different hosts. */
  readonly crossingBefore: number;
  readonly crossingAfter: number;
  /** Moves made by a host that did not have the variable. */
  readonly strayMoves: number;
  /** By variable: its host at the end, going by the messages. */
  readonly owners: readonly number[];
  readonly result: Result;
}

/** Two dense clusters of ten variables, spread at random over two hosts. */
export async function migrationTrial(seed: number): Promise<MigrationTrial> {
  const colouring = twoClusters(10, 3);
  const owners = new Random(seed).shuffle(upTo(colouring.vertices)).map((turn) => turn % 2);
  const crossing = (): number => colouring.edges.filter(({ first, second }) => owners[first] !== owners[second]).length;
  const crossingBefore = crossing();
  const hosts = [0, 1].map((host) =>
    upTo(owners.length).flatMap((vertex) => (owners[vertex] === host ? `v${vertex}` : [])),
  );
  let strayMoves = 0;
  const tap: Setting<CsaaMessage>['tap'] = (packet) => {
    for (const { from, message } of packet.letters) {
      if (message.type !== 'moved') continue;
      strayMoves += +(owners[message.variable] !== from);
      owners[message.variable] = message.host;
    }
    return packet;
  };
  const strategy = csaaUnder({ tap }, { hosts, migration: true }, { ants: 10, cycles: 100 });
  const result = await stateColouring(new Model(), colouring).solve({ strategy, seed }).result();
  return { crossingBefore, crossingAfter: crossing(), strayMoves, owners, result };
}

/** The longest queue of two hosts with 20 ants each, of which the second is ten times slower. */
export async function longestQueue(flowControl: boolean, maxSteps: number): Promise<number> {
  const strategy = csaaUnder({ slowness: [1, 1, 10] }, { hosts: 2, flowControl, migration: false }, { ants: 20 });
  const { stats } = await stateColouring(new Model(), twoClusters(6, 3)).solve({ strategy, maxSteps }).result();
  return stats.longestQueue as number;
}
