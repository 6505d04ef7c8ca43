// One of the two wards, as `myrmex-host --party` loads it.
import { party } from 'myrmex';

const { ward } = await import(`../../examples/two-wards/${process.env.WARD}.js`);

export default party(ward.model, { decides: Object.values<any>(ward.rota).flat() });
