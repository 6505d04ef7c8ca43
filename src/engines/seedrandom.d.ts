// The package's main entry imports a Node module; this file of it does not, but has no types.
declare module 'seedrandom/lib/alea.js' {
  export default function alea(seed: string): { (): number; int32(): number };
}
