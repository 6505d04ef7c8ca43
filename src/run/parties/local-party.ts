// Answers a negotiation's requests from one party's model. Errors stay here: the caller learns only that one happened.
import type { Statement } from '../../expressions/rules.js';
import type { Variable } from '../../expressions/variables.js';
import { Clock } from '../clock.js';
import { entryOf } from './entries.js';
import { PROTOCOL, type Answers, type Introduction, type Party, type Request } from './protocol.js';
import { Session } from './session.js';

/** A caller may vanish without closing, so past this many the session that has been unused for longest is dropped. */
const MOST_SESSIONS = 16;

export function createParty(
  statement: Statement,
  decided: readonly Variable[],
  onError: (error: unknown) => void,
): Party {
  const introduction: Introduction = { entries: decided.map(entryOf), levels: statement.levels };
  const sessions = new Map<string, Session>();

  function remember(id: string, session: Session): Session {
    sessions.delete(id);
    sessions.set(id, session);
    if (sessions.size > MOST_SESSIONS) sessions.delete(sessions.keys().next().value as string);
    return session;
  }

  function find(id: string): Session {
    const session = sessions.get(id);
    if (session !== undefined) return remember(id, session);
    throw new Error(`A request came for a negotiation that is not open. A party keeps its latest ${MOST_SESSIONS}.`);
  }

  async function answer(request: Request): Promise<Answers[keyof Answers]> {
    const clock = new Clock({});
    switch (request.type) {
      case 'introduce':
        if (request.protocol === PROTOCOL) return introduction;
        throw new Error('The negotiation runs another version of myrmex. Use the same in every process.');
      case 'open': {
        // A counter would repeat after a restart, and join an old caller to a new session.
        const id = crypto.getRandomValues(new Uint32Array(4)).join('-');
        remember(id, await clock.complete(Session.open(statement, decided, request.agenda, request.seat)));
        return id;
      }
      case 'turn':
        return clock.complete(find(request.session).takeTurn(request.packets, request.steps));
      case 'judge':
        return clock.complete(find(request.session).judge(request.values));
      case 'close':
        sessions.delete(request.session);
        return null;
      default:
        throw new Error('A request came that is not from negotiate(). Pass its text on unchanged.');
    }
  }

  return {
    async handle(request) {
      try {
        return JSON.stringify({ answer: await answer(JSON.parse(request) as Request) });
      } catch (thrown) {
        onError(statement.blame(thrown));
        return '{}';
      }
    },
  };
}
