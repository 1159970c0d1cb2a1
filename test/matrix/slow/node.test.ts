import { nodeTests } from '../node-tests';

describe.each(['22'])('Node %s', nodeTests);
