// Whether a wide or compound integer is one of a set. For a small variable this is a lookup instead.
import { byDistance, type Kind } from '../../engines/kind.js';
import { firstAtLeast } from '../../expressions/domain.js';
import type { Members } from '../../expressions/logic.js';
import type { Node } from '../../expressions/node.js';

/** Data: the members in rising order, at least one. */
export const memberKind: Kind = {
  name: 'in',
  lower(builder, inputs, { data }: Node<Members>) {
    const { lower, upper } = builder.rangeOf(inputs[0]);
    const members = Float64Array.from(data.numbers)
      .filter((value) => lower <= value && value <= upper)
      .sort();
    return members.length === 0 ? builder.constant(0) : builder.add('in', inputs, members);
  },
  ...byDistance((inputs, members) => {
    const above = firstAtLeast(members, inputs[0]);
    return Math.min(
      above < members.length ? members[above] - inputs[0] : Infinity,
      above > 0 ? inputs[0] - members[above - 1] : Infinity,
    );
  }),
};
