import { nodeTests } from './node-tests';

describe.each(['20', '26'])('Node %s', nodeTests);
