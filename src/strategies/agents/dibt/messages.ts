// What the agents of distributed backtracking say. An agent's address is its variable.

export type DibtMessage =
  // To neighbours, to find the order.
  | { readonly type: 'priority'; readonly priority: number }
  | { readonly type: 'level'; readonly level: number }
  /** To the nearest ancestor: the places in the order of agents that it must listen to as well. */
  | { readonly type: 'links'; readonly places: readonly number[] }
  | { readonly type: 'subscribe'; readonly isTreeChild: boolean }
  // The search, with the paper's names.
  | { readonly type: 'infoVal'; readonly value: number }
  | { readonly type: 'btSet'; readonly variables: readonly number[]; readonly values: readonly number[] }
  // From the director.
  | { readonly type: 'connect' }
  | { readonly type: 'search'; readonly bound: readonly number[] | null }
  | { readonly type: 'report' }
  // To the director.
  | { readonly type: 'value'; readonly value: number }
  | { readonly type: 'noSolution' };
