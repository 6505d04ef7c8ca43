// Every kind of node, with what each engine uses for it.
import type { Kind, Kinds } from '../engines/kind.js';
import { allDifferentKind } from './all-different/definition.js';
import { allDifferentForm } from './all-different/incremental.js';
import { allDifferentPropagation } from './all-different/propagator.js';
import { alternativeKind } from './alternative/definition.js';
import { alternativePropagation } from './alternative/propagator.js';
import { divKind, modKind, timesKind } from './arithmetic/definition.js';
import { divPropagation, modPropagation, timesPropagation } from './arithmetic/propagator.js';
import { automatonPropagation } from './automaton/propagator.js';
import { automatonKind } from './automaton/transitions.js';
import { avoidsKind } from './avoids/definition.js';
import { avoidsPropagation } from './avoids/propagator.js';
import { countDistinctKind } from './count-distinct/definition.js';
import { countDistinctForm } from './count-distinct/incremental.js';
import { countDistinctPropagation } from './count-distinct/propagator.js';
import { cumulativeKind } from './cumulative/definition.js';
import { cumulativeForm } from './cumulative/incremental.js';
import { cumulativePropagation } from './cumulative/propagator-forms.js';
import { elementKind } from './element/definition.js';
import { elementPropagation } from './element/propagator.js';
import { maxKind, minKind } from './extremum/definition.js';
import { maxForm, minForm } from './extremum/incremental.js';
import { maxPropagation, minPropagation } from './extremum/propagator.js';
import { callKind, lookupKind, tabulatedKind } from './function/definition.js';
import { callForm, lookupForm, tabulatedForm } from './function/incremental.js';
import { callPropagation, lookupPropagation, tabulatedPropagation } from './function/propagator-forms.js';
import { constantKind, linearKind, outsideKind, variableKind, withinKind } from './linear/definition.js';
import { linearForm, outsideForm, withinForm } from './linear/incremental.js';
import {
  constantPropagation,
  linearPropagation,
  outsidePropagation,
  variablePropagation,
  withinPropagation,
} from './linear/propagator-forms.js';
import { allKind, anyKind, notKind } from './logic/definition.js';
import { allForm, anyForm, notForm } from './logic/incremental.js';
import { allPropagation, anyPropagation, notPropagation } from './logic/propagator.js';
import { memberKind } from './member/definition.js';
import { memberPropagation } from './member/propagator.js';
import { noOverlapKind } from './no-overlap/definition.js';
import { noOverlapForm } from './no-overlap/incremental.js';
import { noOverlapPropagation } from './no-overlap/propagator.js';
import { runLengthKind } from './run-length/definition.js';
import { runLengthForm } from './run-length/incremental.js';
import { runLengthPropagation } from './run-length/propagator.js';
import { tableKind } from './table/definition.js';
import { tablePropagation } from './table/propagator.js';

const REGISTRY: readonly Kind[] = [
  { ...variableKind, propagation: variablePropagation },
  { ...constantKind, propagation: constantPropagation },
  { ...linearKind, incremental: linearForm, propagation: linearPropagation },
  { ...withinKind, incremental: withinForm, propagation: withinPropagation },
  { ...outsideKind, incremental: outsideForm, propagation: outsidePropagation },
  { ...notKind, incremental: notForm, propagation: notPropagation },
  { ...anyKind, incremental: anyForm, propagation: anyPropagation },
  { ...allKind, incremental: allForm, propagation: allPropagation },
  { ...timesKind, propagation: timesPropagation },
  { ...divKind, propagation: divPropagation },
  { ...modKind, propagation: modPropagation },
  { ...minKind, incremental: minForm, propagation: minPropagation },
  { ...maxKind, incremental: maxForm, propagation: maxPropagation },
  { ...elementKind, propagation: elementPropagation },
  { ...memberKind, propagation: memberPropagation },
  { ...lookupKind, incremental: lookupForm, propagation: lookupPropagation },
  { ...tabulatedKind, incremental: tabulatedForm, propagation: tabulatedPropagation },
  { ...callKind, incremental: callForm, propagation: callPropagation },
  { ...allDifferentKind, incremental: allDifferentForm, propagation: allDifferentPropagation },
  { ...countDistinctKind, incremental: countDistinctForm, propagation: countDistinctPropagation },
  { ...tableKind, propagation: tablePropagation },
  { ...runLengthKind, incremental: runLengthForm, propagation: runLengthPropagation },
  { ...automatonKind, propagation: automatonPropagation },
  { ...noOverlapKind, incremental: noOverlapForm, propagation: noOverlapPropagation },
  { ...cumulativeKind, incremental: cumulativeForm, propagation: cumulativePropagation },
  { ...alternativeKind, propagation: alternativePropagation },
  { ...avoidsKind, propagation: avoidsPropagation },
];

export const KINDS: Kinds = new Map(REGISTRY.map((kind) => [kind.name, kind]));
