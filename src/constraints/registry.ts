// Every kind of node, with what each engine uses for it.
import type { Kind, Kinds } from '../engines/kind.js';
import { allDifferentKind } from './all-different/definition.js';
import { allDifferentForm } from './all-different/incremental.js';
import { alternativeKind } from './alternative/definition.js';
import { divKind, modKind, timesKind } from './arithmetic/definition.js';
import { automatonKind } from './automaton/transitions.js';
import { avoidsKind } from './avoids/definition.js';
import { countDistinctKind } from './count-distinct/definition.js';
import { countDistinctForm } from './count-distinct/incremental.js';
import { cumulativeKind } from './cumulative/definition.js';
import { cumulativeForm } from './cumulative/incremental.js';
import { elementKind } from './element/definition.js';
import { maxKind, minKind } from './extremum/definition.js';
import { maxForm, minForm } from './extremum/incremental.js';
import { callKind, lookupKind, tabulatedKind } from './function/definition.js';
import { callForm, lookupForm, tabulatedForm } from './function/incremental.js';
import { constantKind, linearKind, outsideKind, variableKind, withinKind } from './linear/definition.js';
import { linearForm, outsideForm, withinForm } from './linear/incremental.js';
import { allKind, anyKind, notKind } from './logic/definition.js';
import { allForm, anyForm, notForm } from './logic/incremental.js';
import { memberKind } from './member/definition.js';
import { noOverlapKind } from './no-overlap/definition.js';
import { noOverlapForm } from './no-overlap/incremental.js';
import { runLengthKind } from './run-length/definition.js';
import { runLengthForm } from './run-length/incremental.js';
import { tableKind } from './table/definition.js';

const REGISTRY: readonly Kind[] = [
  variableKind,
  constantKind,
  { ...linearKind, incremental: linearForm },
  { ...withinKind, incremental: withinForm },
  { ...outsideKind, incremental: outsideForm },
  { ...notKind, incremental: notForm },
  { ...anyKind, incremental: anyForm },
  { ...allKind, incremental: allForm },
  timesKind,
  divKind,
  modKind,
  { ...minKind, incremental: minForm },
  { ...maxKind, incremental: maxForm },
  elementKind,
  memberKind,
  { ...lookupKind, incremental: lookupForm },
  { ...tabulatedKind, incremental: tabulatedForm },
  { ...callKind, incremental: callForm },
  { ...allDifferentKind, incremental: allDifferentForm },
  { ...countDistinctKind, incremental: countDistinctForm },
  tableKind,
  { ...runLengthKind, incremental: runLengthForm },
  automatonKind,
  { ...noOverlapKind, incremental: noOverlapForm },
  { ...cumulativeKind, incremental: cumulativeForm },
  alternativeKind,
  avoidsKind,
];

export const KINDS: Kinds = new Map(REGISTRY.map((kind) => [kind.name, kind]));
