// What travels between hosts, and the one thing that a transport must do. All of it is plain JSON.

/** The host on the caller's side. It holds the director alone; the hosts of the other agents are numbered from 1. */
export const HOME = 0;

export interface Letter<Message = unknown> {
  readonly from: number;
  readonly to: number;
  /** The longest chain of constraint checks that led to it. */
  readonly checks: number;
  readonly message: Message;
}

/** By host: how many packets a host has sent to it and received from it. */
export interface PacketCounts {
  readonly sent: readonly number[];
  readonly received: readonly number[];
}

/** The letters from one host to another that one turn produced. */
export interface Packet<Message = unknown> {
  readonly from: number;
  readonly to: number;
  /** Counts from 0 for each pair of hosts, so that a repeat is dropped and a gap is noticed. */
  readonly number: number;
  readonly letters: readonly Letter<Message>[];
  /** To the home host, from one that has run out of work: its counts, this packet included. */
  readonly idle?: PacketCounts;
}

/** Carries packets to the `accept` of the host that they name, in order for each pair of hosts. */
export interface Transport<Message = unknown> {
  send(packet: Packet<Message>): void;
}
